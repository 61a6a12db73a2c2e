import { type Accumulator, type Evaluation, evaluationOf, scoreOf } from "./accumulator.js";
import { type FlatArray, type NumberArray, toFlat } from "./arrays.js";
import {
  alignOutput,
  type Output,
  type OutputOptions,
  readCells,
  readOutput,
  rescaled,
  type ScoreOptions,
} from "./cells.js";
import { compositeFormula, lossesOf } from "./composite.js";
import { MetricError } from "./errors.js";
import type { Cells, Formula, MetricInput, Summary } from "./formula.js";
import { checkValue, LEVELS } from "./options.js";

export interface Term {
  readonly metric: Metric;
  readonly weight: number;
}

export interface ToQuantilesOptions extends OutputOptions {
  /** Default: the metric's own levels. */
  readonly quantiles?: readonly number[] | undefined;
}

/** Finds a metric's formula by shape, since it may come from another copy of this package. */
export function formulaOf(metric: Metric): Formula {
  if (typeof metric?.formula?.summarize === "function") return metric.formula;
  throw new MetricError(
    "INVALID_OPTION",
    `${metric?.name ?? metric} is not a metric. Pass an instance, such as new MAE(), ` +
      "or the result of defineMetric().",
  );
}

function cellsOf(
  formula: Formula,
  prediction: NumberArray,
  target: NumberArray,
  options: ScoreOptions = {},
  reporting = false,
): Cells {
  const { name } = formula;
  const actual = toFlat(`${name}: the target`, target);
  const output = alignOutput(name, toFlat(`${name}: the prediction`, prediction), actual);
  return readCells(formula, output, actual, options, reporting);
}

export function outputOf(
  formula: Formula,
  prediction: NumberArray,
  options: OutputOptions,
): Output {
  const output = readOutput(formula, toFlat(`${formula.name}: the prediction`, prediction));
  return { values: rescaled(formula, output, options), shape: output.shape };
}

function termsOf(metric: Metric, factor: number): Term[] {
  const { terms = [{ metric, weight: 1 }] } = metric as { terms?: readonly Term[] };
  return terms.map((term) => ({ metric: term.metric, weight: term.weight * factor }));
}

/**
 * An immutable metric, which is also a training loss. Targets are [samples] or [samples, steps];
 * a prediction has the same shape, plus a last axis where it has several outputs per cell.
 * A NaN target marks a cell as not observed.
 */
export class Metric {
  /** The expression that `parseMetric` turns back into this metric. */
  readonly name: string;
  readonly higherIsBetter: boolean;
  /** What the prediction must hold. */
  readonly input: MetricInput;
  /** Which point forecast scores best. */
  readonly optimum: "mean" | "median";
  /** The levels of a quantile forecast, and the default of `toQuantiles`. */
  readonly quantiles: readonly number[] | undefined;
  /** Outputs a network must emit per cell; undefined when that is the number of classes. */
  readonly outputSize: number | undefined;
  /** Whether it can be a training loss. */
  readonly differentiable: boolean;
  /** @internal */
  readonly formula: Formula;

  /** @internal */
  constructor(formula: Formula) {
    this.formula = formula;
    this.name = formula.name;
    this.higherIsBetter = formula.higherIsBetter;
    this.optimum = formula.optimum;
    this.differentiable = formula.differentiable;
    this.input = formula.reader.input;
    this.quantiles = formula.reader.quantiles;
    this.outputSize = formula.reader.outputSize;
  }

  /** The metric's value on one batch. Throws when it is not finite or no cell defines it. */
  score(prediction: NumberArray, target: NumberArray, options?: ScoreOptions): number {
    const pool = this.accumulator();
    pool.update(prediction, target, options);
    return pool.compute();
  }

  /** The form for reports: cells where the metric is undefined are left out and counted. */
  evaluate(prediction: NumberArray, target: NumberArray, options?: ScoreOptions): Evaluation {
    const cells = cellsOf(this.formula, prediction, target, options, true);
    return evaluationOf(this.formula, [this.formula.summarize(cells)]);
  }

  /** The weighted loss of each cell, unreduced; NaN where a cell is left out. */
  losses(prediction: NumberArray, target: NumberArray, options?: ScoreOptions): FlatArray {
    return lossesOf(this.formula, cellsOf(this.formula, prediction, target, options));
  }

  accumulator(): Accumulator {
    const { formula } = this;
    const summaries: Summary[] = [];
    return {
      update(prediction, target, options) {
        summaries.push(formula.summarize(cellsOf(formula, prediction, target, options)));
      },
      compute: () => scoreOf(formula, summaries),
      reset() {
        summaries.length = 0;
      },
    };
  }

  add(other: Metric): CompositeMetric {
    return new CompositeMetric([this, other].map((metric) => ({ metric, weight: 1 })));
  }

  scale(factor: number): CompositeMetric {
    return new CompositeMetric([{ metric: this, weight: factor }]);
  }

  /** Turns a network's raw output into what this metric judges. The shape is kept. */
  rescale(raw: NumberArray, options: OutputOptions): FlatArray {
    const flat = toFlat(`${this.name}: the prediction`, raw);
    return { data: outputOf(this.formula, flat, options).values.data.slice(), shape: flat.shape };
  }

  /** The point forecast of each cell, in target units. */
  toPrediction(prediction: NumberArray, options: OutputOptions = {}): FlatArray {
    const { values, shape } = outputOf(this.formula, prediction, options);
    return { data: this.formula.reader.toPoint(values, options.normalizer).data.slice(), shape };
  }

  /** The quantiles of each cell, on a last axis. */
  toQuantiles(prediction: NumberArray, options: ToQuantilesOptions = {}): FlatArray {
    const { quantiles, normalizer } = options;
    if (quantiles) checkValue(this.name, "quantiles", quantiles, LEVELS);
    const { values, shape } = outputOf(this.formula, prediction, options);
    const { data, columns } = this.formula.reader.toQuantiles(values, quantiles, normalizer);
    return { data: data.slice(), shape: [...shape, columns] };
  }
}

/** A weighted sum of metrics, each reduced on its own. The first term reads the prediction. */
export class CompositeMetric extends Metric {
  readonly terms: readonly Term[];

  constructor(terms: readonly Term[]) {
    const flat = terms.flatMap(({ metric, weight }) => termsOf(metric, weight));
    super(
      compositeFormula(flat.map(({ metric, weight }) => ({ formula: formulaOf(metric), weight }))),
    );
    this.terms = flat;
  }
}
