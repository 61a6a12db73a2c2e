import { formatCount, formatNumber, isNumber } from "./numbers.js";

/** Such as "From 2 to 9; 1 value missing". */
export function describeRange(values: readonly (number | null)[]): string {
  const sorted = values.filter(isNumber).sort((a, b) => a - b);
  if (sorted.length === 0) return "No values";
  const missing = values.length - sorted.length;
  const range = `From ${formatNumber(sorted[0])} to ${formatNumber(sorted.at(-1))}`;
  return missing > 0 ? `${range}; ${formatCount(missing, "value")} missing` : range;
}
