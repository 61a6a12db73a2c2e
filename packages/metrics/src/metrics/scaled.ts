import { cellsPerSample } from "../cells.js";
import { MetricError } from "../errors.js";
import type { Cells } from "../formula.js";
import { Metric } from "../metric.js";
import { COUNT, checkValue, oneOf } from "../options.js";
import { absoluteError, type PointOptions, pointFormula, squaredError } from "./point.js";

export interface RMSSEOptions extends PointOptions {
  /** Steps between the values that the naive forecast compares. Default: the call's, else 1. */
  readonly season?: number | undefined;
}

export interface MASEOptions extends RMSSEOptions {
  /**
   * "history", the default, scales by the history alone. "window" is pytorch-forecasting's scale:
   * one-step changes over the history and the targets, so it sees the future.
   */
  readonly scaling?: "history" | "window" | undefined;
}

/** Changes this small beside the values themselves are rounding, not movement. */
const ROUNDING = 1e-12;

/** The mean absolute or squared error of the seasonal naive forecast; 0 if it has none. */
function naiveError(history: ArrayLike<number>, season: number, squared: boolean): number {
  let total = 0;
  let level = 0;
  let pairs = 0;
  for (let step = season; step < history.length; step++) {
    const value = history[step] as number;
    const change = Math.abs(value - (history[step - season] as number));
    if (Number.isNaN(change)) continue;
    total += squared ? change * change : change;
    level += squared ? value * value : Math.abs(value);
    pairs++;
  }
  return total > level * (squared ? ROUNDING ** 2 : ROUNDING) ? total / pairs : 0;
}

function windowScale(history: ArrayLike<number>, targets: Float64Array): number {
  const window = [...Array.from(history), ...targets].filter((value) => !Number.isNaN(value));
  const steps = window.length;
  return steps < 2 ? 0 : (naiveError(window, 1, false) * (steps - 1)) / steps + 1e-6;
}

/** Gives each cell its sample's scale. */
function sampleScales(name: string, options: MASEOptions, squared: boolean, cells: Cells) {
  const histories = cells.history();
  if (!histories) {
    throw new MetricError(
      "MISSING_HISTORY",
      `${name} scales errors by each sample's past. Pass { history } with the target.`,
    );
  }
  const season = options.season ?? cells.season ?? 1;
  checkValue(name, "season", season, COUNT);
  const { position, target } = cells;
  const steps = cellsPerSample(cells.shape);
  const scales = new Float64Array(position.length);
  const key = `naive error ${season} ${squared}`;
  const known = cells.memo?.get(key) ?? new Map<ArrayLike<number>, number>();
  cells.memo?.set(key, known);
  for (let start = 0, end = 0; start < position.length; start = end) {
    const sample = Math.floor((position[start] as number) / steps);
    while (end < position.length && (position[end] as number) < (sample + 1) * steps) end++;
    const history = histories[sample] as ArrayLike<number>;
    if (options.scaling === "window") {
      scales.fill(windowScale(history, target.data.subarray(start, end)), start, end);
      continue;
    }
    const scale = known.get(history) ?? naiveError(history, season, squared);
    known.set(history, scale);
    scales.fill(scale, start, end);
  }
  return scales;
}

/**
 * Mean absolute scaled error. A sample whose history is constant, exactly periodic or no longer
 * than the season has no scale and is left out.
 */
export class MASE extends Metric {
  constructor({ ...options }: MASEOptions = {}) {
    super(
      pointFormula(options, {
        name: "MASE",
        optimum: "median",
        rules: { season: COUNT, scaling: oneOf("history", "window") },
        loss: absoluteError,
        divisor: (cells) => sampleScales("MASE", options, false, cells),
      }),
    );
  }
}

/** Root mean squared scaled error, with one root over all cells. Leaves out what MASE does. */
export class RMSSE extends Metric {
  constructor({ ...options }: RMSSEOptions = {}) {
    const divisor = (cells: Cells) => sampleScales("RMSSE", options, true, cells);
    const rules = { season: COUNT };
    const reduction = "sqrt-mean";
    super(pointFormula(options, { name: "RMSSE", reduction, rules, loss: squaredError, divisor }));
  }
}
