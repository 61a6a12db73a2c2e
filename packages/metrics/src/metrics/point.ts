import { type CellLoss, cellFormula, type ReductionOptions } from "../cell-formula.js";
import type { Cells, Formula } from "../formula.js";
import { Metric } from "../metric.js";
import {
  checkedName,
  checkValue,
  LEVELS,
  NAME,
  numberRule,
  oneOf,
  REDUCTION,
  type Rule,
} from "../options.js";
import { pointReader } from "../readers.js";
import type { Values } from "../values.js";

export interface PointOptions extends ReductionOptions {
  /** Lets the prediction hold several samples per cell, whose mean is judged. */
  readonly quantiles?: readonly number[] | undefined;
}

export interface MetricDefinition extends ReductionOptions {
  /** One word, as it will be written in expressions. */
  readonly name: string;
  /** The loss of each cell, from two columns in target units. */
  loss(prediction: Values, target: Values): Values;
  /** Default "mean". */
  readonly optimum?: "mean" | "median" | undefined;
  /** Default false. */
  readonly higherIsBetter?: boolean | undefined;
}

interface PointLoss extends MetricDefinition, Pick<CellLoss, "divisor"> {
  /** Options beyond those of every point metric. */
  readonly rules?: Record<string, Rule>;
}

export function pointFormula(options: PointOptions, definition: PointLoss): Formula {
  const rules = { ...definition.rules, reduction: REDUCTION, quantiles: LEVELS };
  const name = checkedName(definition.name, options, rules);
  const reader = pointReader(name, options.quantiles);
  return cellFormula({
    ...definition,
    name,
    reader,
    optimum: definition.optimum ?? "mean",
    reduction: options.reduction ?? definition.reduction,
    loss: ({ prediction, target }) =>
      definition.loss(reader.toPoint(prediction, undefined), target),
  });
}

/** Makes a metric and training loss from the loss of one cell. */
export function defineMetric(definition: MetricDefinition): Metric {
  const { name, loss, optimum = "mean", reduction = "mean", higherIsBetter } = definition;
  checkValue("defineMetric", "name", name, NAME);
  checkValue(name, "loss", typeof loss, { ...oneOf("function"), expected: "a function" });
  checkValue(name, "optimum", optimum, oneOf("mean", "median"));
  checkValue(name, "reduction", reduction, REDUCTION);
  return new Metric(pointFormula({}, { name, loss, optimum, reduction, higherIsBetter }));
}

export const absoluteError = (x: Values, y: Values): Values => x.sub(y).abs();
export const squaredError = (x: Values, y: Values): Values => x.sub(y).square();

/** Keeps a percentage error finite at zero. */
const GUARD = 1e-8;

/** Mean absolute error. */
export class MAE extends Metric {
  constructor(options: PointOptions = {}) {
    super(pointFormula(options, { name: "MAE", optimum: "median", loss: absoluteError }));
  }
}

/** Mean squared error. */
export class MSE extends Metric {
  constructor(options: PointOptions = {}) {
    super(pointFormula(options, { name: "MSE", loss: squaredError }));
  }
}

/** Root mean squared error. Its per-cell losses are the squared errors. */
export class RMSE extends Metric {
  constructor(options: PointOptions = {}) {
    super(pointFormula(options, { name: "RMSE", reduction: "sqrt-mean", loss: squaredError }));
  }
}

/**
 * Mean absolute percentage error, as a fraction. At a zero target `score` divides by 1e-8,
 * and `evaluate` leaves the cell out.
 */
export class MAPE extends Metric {
  constructor(options: PointOptions = {}) {
    const divisor = ({ target, reporting }: Cells) => target.abs().add(reporting ? 0 : GUARD).data;
    super(pointFormula(options, { name: "MAPE", optimum: "median", loss: absoluteError, divisor }));
  }
}

/** Symmetric mean absolute percentage error, from 0 to 2. */
export class SMAPE extends Metric {
  constructor(options: PointOptions = {}) {
    const loss = (x: Values, y: Values) =>
      absoluteError(x, y).mul(2).div(x.abs().add(y.abs()).add(GUARD));
    super(pointFormula(options, { name: "SMAPE", optimum: "median", loss }));
  }
}

export interface HuberOptions extends PointOptions {
  /** The error, in target units, at which the loss turns linear. Default 1. */
  readonly delta?: number | undefined;
}

/** Half the squared error up to `delta`, and linear beyond. */
export class Huber extends Metric {
  constructor(options: HuberOptions = {}) {
    const { delta = 1 } = options;
    const loss = (x: Values, y: Values) => {
      const error = absoluteError(x, y);
      const capped = error.minimum(delta);
      return capped.mul(error.sub(capped.div(2)));
    };
    const rules = { delta: numberRule("a positive number", (value) => value > 0) };
    super(pointFormula(options, { name: "Huber", loss, rules }));
  }
}
