import type { Panel } from "@foretide/preprocess";
import type { Preset } from "../options.js";
import type { Truth } from "../scoring.js";

/** Each series loses its last `drop` rows, and the first `steps` of those are forecast. */
export interface Fold {
  readonly drop: number;
  readonly steps: number;
}

export interface Window extends Fold, Truth {
  /** The series that have rows before it. */
  readonly series: readonly number[];
}

export interface Windows {
  /** Latest first. */
  readonly validation: readonly Window[];
  readonly test: Window | undefined;
}

/** Whether two folds forecast some of the same rows. */
export function overlap(a: Fold, b: Fold): boolean {
  return a.drop - a.steps < b.drop && b.drop - b.steps < a.drop;
}

const USUAL_COUNT = { fast: 2, balanced: 3, best: 5 };
/** Small panels get up to three times the windows, until this many points are scored. */
const ENOUGH_POINTS = 500;

/**
 * Validation folds for series that typically have `length` rows before the test. At least half of
 * those stay for training; to that end windows overlap, and then shrink or become fewer.
 */
export function validationFolds(
  length: number,
  after: number,
  horizon: number,
  season: number,
  wanted: number,
): Fold[] {
  const steps = Math.min(horizon, Math.max(Math.floor(length / 3), 1));
  const training = Math.max(Math.ceil(length / 2), Math.min(season + 1, length - steps));
  const room = length - training - steps;
  if (room < 0) return [];
  const count = Math.min(wanted, 1 + Math.floor(room / Math.ceil(steps / 4)));
  const stride = Math.min(steps, Math.floor(room / Math.max(count - 1, 1)));
  return Array.from({ length: count }, (_, at) => ({ drop: after + steps + at * stride, steps }));
}

/** The length of the series that the middle row belongs to, so that many stubs cannot outvote long series. */
function typicalLength(sorted: Float64Array): number {
  let rowsLeft = sorted.reduce((sum, length) => sum + length, 0) / 2;
  return (
    sorted.find((length) => {
      rowsLeft -= length;
      return rowsLeft < 0;
    }) ?? 0
  );
}

export function planWindows(
  panel: Panel,
  horizon: number,
  season: number,
  preset: Preset,
  count: number | undefined,
): Windows {
  const lengths = panel.starts.map((_, series) => panel.length(series)).sort();
  const after = lengths.some((length) => length > horizon) ? horizon : 0;
  // All that precedes the test scales every window's errors: an early window's few rows would give a wild scale.
  const pasts = Array.from(panel.starts, (_, series) =>
    panel.values(series).subarray(0, panel.length(series) - after),
  );
  const memo = new Map<string, unknown>();
  const open = ({ drop, steps }: Fold): Window => {
    const { series, actual, weight } = panel.holdOut(drop, steps);
    const history = series.map((index) => pasts[index] as Float64Array);
    return { drop, steps, series, actual, weight, season, history, memo };
  };
  const usable = lengths.filter((length) => length > after).map((length) => length - after);
  const usual = USUAL_COUNT[preset];
  const wanted =
    count ??
    Math.min(Math.max(Math.ceil(ENOUGH_POINTS / (usable.length * horizon)), usual), 3 * usual);
  return {
    validation: validationFolds(typicalLength(usable), after, horizon, season, wanted).map(open),
    test: after > 0 ? open({ drop: horizon, steps: horizon }) : undefined,
  };
}
