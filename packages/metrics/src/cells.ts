import {
  type FlatArray,
  type NumberArray,
  showPosition,
  showShape,
  sizeOf,
  startsWith,
  toFlat,
} from "./arrays.js";
import { MetricError } from "./errors.js";
import type { Cells, Formula } from "./formula.js";
import { checkLengths, readHistory } from "./history.js";
import type { NormalizerSettings } from "./transformations.js";
import { columnOf, gather, pickRows, Values } from "./values.js";

export interface OutputOptions {
  /**
   * The (centre, scale) of each sample, [samples, 2], or one pair for all. When given, the
   * prediction is a network's raw output and is rescaled first.
   */
  readonly targetScale?: NumberArray | undefined;
  /** The normalizer that the target went through. */
  readonly normalizer?: NormalizerSettings | undefined;
}

/** Every metric accepts all of these and ignores those it does not need. */
export interface ScoreOptions extends OutputOptions {
  /** How many steps of each sample are real; the rest is padding. */
  readonly lengths?: ArrayLike<number> | undefined;
  /** Shaped like the target, or like its leading axes. Not negative. */
  readonly weight?: NumberArray | undefined;
  /** Past values, oldest first: one list per sample, or one for all. NaN marks a gap. */
  readonly history?: NumberArray | undefined;
  readonly historyLengths?: ArrayLike<number> | undefined;
  /** The season of MASE and RMSSE, unless the metric was built with its own. */
  readonly season?: number | undefined;
  /** @internal Keeps what is worked out from histories, for a caller that scores the same ones often. */
  readonly memo?: Cells["memo"];
}

const stemOf = (name: string): string => name.toLowerCase().replace(/_|s$/g, "");
const OPTION_BY_STEM = new Map(
  "weight lengths history historyLengths season targetScale normalizer"
    .split(" ")
    .map((name) => [stemOf(name), name]),
);

/** A whole batch may serve as the options, so other names pass. But `weights` would silently change a score. */
function refuseNearMisses(metric: string, options: object): void {
  for (const name of Object.keys(options)) {
    const meant = OPTION_BY_STEM.get(stemOf(name));
    if (meant !== undefined && !(meant in options))
      throw new MetricError(
        "INVALID_OPTION",
        `${metric}: there is no option "${name}". Write "${meant}".`,
      );
  }
}

/** A prediction as one row per cell, and the shape of those cells. */
export interface Output {
  readonly values: Values;
  readonly shape: readonly number[];
}

/** A training input is one whose gradient will be asked for. */
export type Prediction = FlatArray & { readonly training?: boolean };

function asOutput({ data, shape, training }: Prediction, cellAxes: number): Output {
  const cells = shape.slice(0, cellAxes);
  const values = new Values(data, sizeOf(cells), shape[cellAxes] ?? 1, training ? [] : undefined);
  return { values, shape: cells };
}

/** Without a target to compare with, the metric decides whether the last axis holds outputs. */
export function readOutput({ reader }: Formula, prediction: Prediction): Output {
  const axes = prediction.shape.length;
  return asOutput(prediction, axes >= 3 || reader.outputSize !== 1 ? axes - 1 : axes);
}

export function alignOutput(name: string, prediction: Prediction, target: FlatArray): Output {
  const axes = target.shape.length;
  if (
    axes > 0 &&
    startsWith(prediction.shape, target.shape) &&
    prediction.shape.length <= axes + 1
  ) {
    return asOutput(prediction, axes);
  }
  throw new MetricError(
    "SHAPE_MISMATCH",
    `${name}: the prediction is ${showShape(prediction.shape)} but the target is ` +
      `${showShape(target.shape)}. They must match, apart from a last axis of outputs.`,
  );
}

export function cellsPerSample(shape: readonly number[]): number {
  return sizeOf(shape.slice(1));
}

/** Rescales raw output, if `targetScale` says it is raw. Row i is the cell at `position[i]`. */
export function rescaled(
  { name, reader }: Formula,
  { values, shape }: Output,
  options: OutputOptions,
  position?: Int32Array,
): Values {
  refuseNearMisses(name, options);
  const { targetScale, normalizer } = options;
  if (normalizer && !("transformation" in normalizer || "center" in normalizer)) {
    throw new MetricError(
      "INVALID_OPTION",
      `${name}: normalizer has neither a transformation nor center. ` +
        "For a fitted normalizer, pass its encoder property.",
    );
  }
  if (!targetScale) return values;
  const pairs = toFlat(`${name}: targetScale`, targetScale);
  const shared = pairs.data.length === 2;
  if (!shared && showShape(pairs.shape) !== showShape([shape[0] ?? 1, 2])) {
    throw new MetricError(
      "SHAPE_MISMATCH",
      `${name}: targetScale is ${showShape(pairs.shape)}. It must be [${shape[0]}, 2], ` +
        "a centre and a scale for each sample, or one such pair.",
    );
  }
  const steps = cellsPerSample(shape);
  const sampleOf = (row: number) => (shared ? 0 : Math.floor((position?.[row] ?? row) / steps));
  const part = (index: number) =>
    gather(columnOf(pairs.data), values.rows, 1, (row) => 2 * sampleOf(row) + index);
  return reader.rescale(values, { center: part(0), scale: part(1), normalizer: normalizer ?? {} });
}

function observedPositions(name: string, target: FlatArray, lengths?: ArrayLike<number>) {
  const { data, shape } = target;
  const [samples = 0, steps = 1] = shape;
  if (lengths) checkLengths(`${name}: lengths`, lengths, samples, () => steps);
  const perSample = cellsPerSample(shape);
  const perStep = sizeOf(shape.slice(2));
  const position = new Int32Array(data.length);
  let count = 0;
  for (let sample = 0; sample < samples; sample++) {
    const start = sample * perSample;
    const end = start + (lengths?.[sample] ?? steps) * perStep;
    for (let cell = start; cell < end; cell++) {
      if (!Number.isNaN(data[cell])) position[count++] = cell;
    }
  }
  return position.subarray(0, count);
}

function readWeight(name: string, given: NumberArray, { shape }: FlatArray, position: Int32Array) {
  const weight = toFlat(`${name}: weight`, given);
  if (!startsWith(shape, weight.shape)) {
    throw new MetricError(
      "SHAPE_MISMATCH",
      `${name}: weight is ${showShape(weight.shape)} but the target is ${showShape(shape)}. ` +
        "Give one weight per cell or one per sample.",
    );
  }
  const repeats = sizeOf(shape.slice(weight.shape.length));
  const data = new Float64Array(position.length);
  for (let row = 0; row < data.length; row++) {
    const index = Math.floor((position[row] as number) / repeats);
    const value = weight.data[index] as number;
    if (!(value >= 0 && value < Number.POSITIVE_INFINITY)) {
      throw new MetricError(
        "INVALID_INPUT",
        `${name}: the weight at ${showPosition(index, weight.shape)} is ${value}. ` +
          "Weights must be finite and not negative.",
      );
    }
    data[row] = value;
  }
  return columnOf(data);
}

/** Stops at the first value that is NaN or infinite, and says in which cell it is. */
export function requireFinite(name: string, what: string, values: Values, cells: Cells): void {
  const { data, columns } = values;
  for (let index = 0; index < data.length; index++) {
    if (Number.isFinite(data[index])) continue;
    const row = Math.floor(index / columns);
    const where = showPosition(cells.position[row] as number, cells.shape);
    throw new MetricError(
      "NON_FINITE",
      `${name}: the ${what} at ${where} is ${data[index]} (target ${cells.target.data[row]}). ` +
        "Check that the values suit this metric; to leave a cell out, set its target to NaN.",
    );
  }
}

/** Checks a batch and drops its padding and unobserved cells. */
export function readCells(
  formula: Formula,
  output: Output,
  target: FlatArray,
  options: ScoreOptions,
  reporting = false,
): Cells {
  const { name } = formula;
  const { shape } = target;
  const { history, historyLengths, weight } = options;
  const position = observedPositions(name, target, options.lengths);
  const observed = (values: Values) =>
    position.length === values.rows ? values : pickRows(values, position);
  const cells: Cells = {
    prediction: rescaled(formula, { values: observed(output.values), shape }, options, position),
    target: observed(columnOf(target.data)),
    weight: weight && readWeight(name, weight, target, position),
    position,
    shape,
    history: () => history && readHistory(name, history, historyLengths, shape[0] ?? 0),
    memo: options.memo,
    season: options.season,
    normalizer: options.normalizer,
    reporting,
  };
  requireFinite(name, "prediction", cells.prediction, cells);
  requireFinite(name, "target", cells.target, cells);
  return cells;
}

/** The rows at which `divisor` is positive. */
export function positiveRows(divisor: Float64Array): Int32Array {
  const rows = new Int32Array(divisor.length);
  let count = 0;
  for (let row = 0; row < divisor.length; row++) {
    if ((divisor[row] as number) > 0) rows[count++] = row;
  }
  return rows.subarray(0, count);
}

export function keepCells(cells: Cells, rows: Int32Array): Cells {
  return {
    ...cells,
    prediction: pickRows(cells.prediction, rows),
    target: pickRows(cells.target, rows),
    weight: cells.weight && pickRows(cells.weight, rows),
    position: rows.map((row) => cells.position[row] as number),
  };
}

export function weighted(values: Values, { weight }: Cells): Values {
  return weight ? values.mul(weight) : values;
}
