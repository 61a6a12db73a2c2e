import fc from "fast-check";
import { expect } from "vitest";

export const SEEDED = { seed: 20240, numRuns: 60 };

export function expectClose(
  actual: ArrayLike<number>,
  expected: readonly number[],
  tolerance = 1e-10,
) {
  expect(actual.length).toBe(expected.length);
  for (const [index, value] of expected.entries()) {
    const error = Math.abs((actual[index] as number) - value);
    expect(error, `${actual[index]} for ${value}`).toBeLessThanOrEqual(
      tolerance * (1 + Math.abs(value)),
    );
  }
}

export function refusal(code: string, message: RegExp) {
  return expect.objectContaining({
    name: "MetricError",
    code,
    message: expect.stringMatching(message),
  });
}

const amount = fc.integer({ min: 1, max: 2000 }).map((cents) => cents / 100);
const grid = fc.array(fc.array(amount, { minLength: 3, maxLength: 3 }), {
  minLength: 4,
  maxLength: 4,
});

/** Four samples of three steps, with everything any point metric may need. */
export const batches = fc.record({
  prediction: grid,
  target: grid,
  weight: grid,
  history: grid,
  lengths: fc.array(fc.integer({ min: 2, max: 3 }), { minLength: 4, maxLength: 4 }),
});
