import { EncoderError } from "./errors.js";

export type Label = string | number | boolean;

/** Null, undefined and NaN all mean a missing label. */
export type Labels = ArrayLike<Label | null | undefined>;

export function isLabel(value: unknown): value is Label {
  return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

/** The label of one row, or null if it is missing. Only what JSON can hold is a label. */
export function labelAt(labels: Labels, row: number): Label | null {
  const label = labels[row];
  if (isLabel(label)) return label;
  if (label === null || label === undefined || Number.isNaN(label)) return null;
  throw new EncoderError(
    "INVALID_INPUT",
    `Row ${row} has the label ${String(label)}. Use text, finite numbers or booleans as labels.`,
    row,
  );
}

/** JavaScript's own order is by UTF-16 unit, which misplaces characters beyond U+FFFF. */
function byCodePoint(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

/** Booleans, then numbers by value, then strings by code point. */
export function compareLabels(a: Label, b: Label): number {
  if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
  return typeof a === "string" ? byCodePoint(a, b as string) : Number(a) - Number(b);
}
