/** A point forecast with what its quantiles need. */
export interface Spreadable {
  /** `[series, steps]`. */
  readonly values: Float64Array;
  readonly scales: Float64Array;
  readonly bounds: Float64Array;
}

/** A backtest's forecast, and what happened; NaN where that is unknown. */
export interface Outcome extends Spreadable {
  readonly actual: Float64Array;
  /** How many times each of its errors counts. Default 1. */
  readonly repeats?: number;
}

/** Each step's errors are pooled with its neighbours' until there are this many. */
const MIN_ERRORS = 100;
/** A quantile is read from the errors only if this many lie beyond it. */
const MIN_TAIL = 3;
/** Errors of one series in one window go together. With fewer such runs than this, intervals are widened. */
const ENOUGH_RUNS = 400;
/** They are widened by this share over the number of runs, up to `MOST_WIDENING`. */
const [WIDENING, MOST_WIDENING] = [8, 0.2];

/** One window's errors at one step, in units of each series' scale, sorted. */
function errorsAt({ values, scales, actual }: Outcome, step: number): Float64Array {
  const steps = values.length / scales.length;
  if (step >= steps) return new Float64Array();
  const errors = scales.map(
    (scale, series) =>
      ((actual[series * steps + step] ?? Number.NaN) - (values[series * steps + step] ?? 0)) /
      scale,
  );
  return errors.filter(Number.isFinite).sort();
}

function quantile(sorted: Float64Array, level: number): number {
  const position = Math.min(Math.max(level * (sorted.length + 1) - 1, 0), sorted.length - 1);
  const [below = 0, above = below] = sorted.subarray(
    Math.floor(position),
    Math.floor(position) + 2,
  );
  return below + (position % 1) * (above - below);
}

/**
 * A window's errors mostly lean one way, and the next window's may lean the other. So each counts
 * twice: as it was, and with its lean reversed. Skew within a window is kept.
 */
function withBothLeans(errors: Float64Array): Float64Array[] {
  const lean = quantile(errors, 0.5);
  return [errors, errors.map((error) => error - 2 * lean)];
}

function sortedUnion(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((size, part) => size + part.length, 0));
  parts.reduce((offset, part) => {
    all.set(part, offset);
    return offset + part.length;
  }, 0);
  return all.sort();
}

/** The quantile of the logistic distribution whose mean absolute value is `size`. */
function logistic(level: number, size: number): number {
  return (size * Math.log(level / (1 - level))) / (2 * Math.LN2);
}

/** `count` is the number of distinct errors behind `pooled`. */
function offsetsFrom(pooled: Float64Array, count: number, levels: readonly number[]): number[] {
  const size =
    pooled.length > 0 ? pooled.reduce((sum, error) => sum + Math.abs(error), 0) / pooled.length : 1;
  const offsets = levels.map((level) => {
    const side = Math.sign(level - 0.5);
    const seen = side * quantile(pooled, level);
    const isThin = count * Math.min(level, 1 - level) < MIN_TAIL;
    return side * Math.max(seen, isThin ? side * logistic(level, size) : 0);
  });
  return offsets.sort((a, b) => a - b);
}

/**
 * How far each quantile lies from the forecast, `[horizon, levels]`, in units of the series' scale.
 * The median is the forecast itself. Past the last step with errors, the spread grows as a random walk's.
 */
export function calibrate(
  outcomes: readonly Outcome[],
  horizon: number,
  levels: readonly number[],
): Float64Array {
  const errors = Array.from({ length: horizon }, (_, step) =>
    outcomes.map((outcome) => errorsAt(outcome, step)),
  );
  const sizes = errors.map((parts) => parts.reduce((size, part) => size + part.length, 0));
  const byStep = errors.map((parts) =>
    parts.flatMap((part, at) =>
      Array<Float64Array[]>(outcomes[at]?.repeats ?? 1)
        .fill(withBothLeans(part))
        .flat(),
    ),
  );
  const runs = sizes.reduce((most, size) => Math.max(most, size), 0);
  const widening = runs < ENOUGH_RUNS ? 1 + Math.min(WIDENING / runs, MOST_WIDENING) : 1;
  const lastSeen = Math.max(
    sizes.findLastIndex((size) => size > 0),
    0,
  );
  const offsets = new Float64Array(horizon * levels.length);
  let latest: number[] = [];
  for (let step = 0; step < horizon; step++) {
    if (step <= lastSeen) {
      let [reach, size] = [0, sizes[step] ?? 0];
      while (size < MIN_ERRORS && reach < lastSeen) {
        reach++;
        size += (sizes[step - reach] ?? 0) + (sizes[step + reach] ?? 0);
      }
      latest = offsetsFrom(
        sortedUnion(byStep.slice(Math.max(step - reach, 0), step + reach + 1).flat()),
        size,
        levels,
      );
    }
    const growth = Math.sqrt(Math.max((step + 1) / (lastSeen + 1), 1));
    offsets.set(
      latest.map((offset) => offset * growth * widening),
      step * levels.length,
    );
  }
  return offsets;
}

/** `[series, steps, levels]`: ordered, and never below a series' bound. */
export function spread(
  { values, scales, bounds }: Spreadable,
  offsets: Float64Array,
  levels: number,
): Float64Array {
  const steps = values.length / scales.length;
  return new Float64Array(values.length * levels).map((_, at) => {
    const cell = Math.floor(at / levels);
    const series = Math.floor(cell / steps);
    const offset = (scales[series] ?? 0) * (offsets[at % (steps * levels)] ?? 0);
    return Math.max((values[cell] ?? 0) + offset, bounds[series] ?? -Infinity);
  });
}
