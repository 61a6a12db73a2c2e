export const MISSING = "–";

export function isNumber(value: number | null | undefined): value is number {
  return Number.isFinite(value);
}

const formats = new Map<string, Intl.NumberFormat>();

/** Formats in one fixed locale, so that a report reads the same wherever it is made. */
export function formatWith(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options);
  const format = formats.get(key) ?? new Intl.NumberFormat("en-US", options);
  formats.set(key, format);
  // Adding zero turns -0 into 0.
  return format
    .format(value + 0)
    .replace("E", "e")
    .replaceAll("-", "−");
}

/** Every whole digit, and at least `digits` significant ones: 12,346, 12.3, 0.0123, 1.23e−9. */
export function formatNumber(value: number | null | undefined, digits = 3, pad = false): string {
  if (!isNumber(value)) return MISSING;
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size >= 1e12 || size < 1e-4) {
    return formatWith(value, { notation: "scientific", maximumSignificantDigits: digits });
  }
  if (size >= 10 ** digits) return formatWith(value, { maximumFractionDigits: 0 });
  return formatWith(value, {
    minimumSignificantDigits: pad ? digits : 1,
    maximumSignificantDigits: digits,
  });
}

/** Keeps trailing zeros, so that scores in a column line up: 0.812, 1.200, 14.50. */
export function formatScore(value: number | null | undefined): string {
  return formatNumber(value, isNumber(value) && Math.abs(value) < 1 ? 3 : 4, true);
}

export function formatPercent(share: number, decimals = 0): string {
  return formatWith(share, { style: "percent", maximumFractionDigits: decimals });
}

export function formatCount(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}
