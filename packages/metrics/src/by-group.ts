import { MetricError } from "./errors.js";

type Label = string | number | boolean | null;

export interface GroupAccuracy {
  /** The group's value in each grouping column. */
  readonly group: Readonly<Record<string, Label>>;
  /** Rows with an observed actual. */
  readonly count: number;
  readonly forecast: number;
  readonly actual: number;
  /** Summed over rows, so that errors within a group do not cancel. */
  readonly absoluteError: number;
  /** 100·(1 − absoluteError / actual), which may be negative. Null unless `actual` is positive. */
  readonly accuracy: number | null;
  /** 100·(forecast / actual − 1). Null unless `actual` is positive. */
  readonly bias: number | null;
}

/**
 * Forecast accuracy and bias, in percent, for each combination of the `groups` columns, in order
 * of first appearance. All arguments have one entry per row; rows with a NaN actual are skipped.
 */
export function accuracyByGroup(
  forecast: ArrayLike<number>,
  actual: ArrayLike<number>,
  groups: Readonly<Record<string, ArrayLike<Label>>> = {},
): GroupAccuracy[] {
  const columns = Object.entries(groups);
  for (const [name, { length }] of [["forecast", forecast] as const, ...columns]) {
    if (length === actual.length) continue;
    throw new MetricError(
      "SHAPE_MISMATCH",
      `accuracyByGroup: ${name} has ${length} rows but actual has ${actual.length}. They must match.`,
    );
  }

  const start = (row: number) => ({
    group: Object.fromEntries(columns.map(([name, labels]) => [name, labels[row] as Label])),
    count: 0,
    forecast: 0,
    actual: 0,
    absoluteError: 0,
  });
  const sums = new Map<string, ReturnType<typeof start>>();
  for (let row = 0; row < actual.length; row++) {
    const x = forecast[row] as number;
    const y = actual[row] ?? Number.NaN;
    if (Number.isNaN(y)) continue;
    if (!Number.isFinite(x) || !Number.isFinite(y)) {
      throw new MetricError(
        "NON_FINITE",
        `accuracyByGroup: row ${row} has forecast ${x} and actual ${y}. Both must be finite numbers.`,
      );
    }
    const key = JSON.stringify(columns.map(([, labels]) => labels[row]));
    const totals = sums.get(key) ?? start(row);
    sums.set(key, totals);
    totals.count++;
    totals.forecast += x;
    totals.actual += y;
    totals.absoluteError += Math.abs(x - y);
  }

  return Array.from(sums.values(), (totals) => ({
    ...totals,
    accuracy: totals.actual > 0 ? 100 * (1 - totals.absoluteError / totals.actual) : null,
    bias: totals.actual > 0 ? 100 * (totals.forecast / totals.actual - 1) : null,
  }));
}
