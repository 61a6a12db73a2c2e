import { expect } from "vitest";

export const near = (values: ArrayLike<number>, digits = 6) =>
  Array.from(values, (value) => (Number.isNaN(value) ? value : expect.closeTo(value, digits)));

export const scaleOf = (center: number, scale: number) => ({
  center: expect.closeTo(center, 6),
  scale: expect.closeTo(scale, 6),
});

export const refusal = (code: string, text: string) =>
  expect.objectContaining({ name: "EncoderError", code, message: expect.stringContaining(text) });
