import { type Formula, pooledCount } from "../formula.js";
import { Metric } from "../metric.js";
import { checkedName, checkValue, oneOf, WHOLE } from "../options.js";
import { numberOf } from "../values.js";
import { likelihoodFormula } from "./classes.js";
import { pointFormula, squaredError } from "./point.js";

export interface CriterionOptions {
  /** How many parameters the model fitted. */
  readonly numParams: number;
  /** Default "regression". For "classification" the prediction holds probabilities. */
  readonly task?: "regression" | "classification" | undefined;
}

/** Deviance plus `penalty(n)` per parameter. */
function criterion(
  base: string,
  options: CriterionOptions,
  penalty: (n: number) => number,
): Formula {
  checkValue(base, "numParams", options?.numParams, WHOLE);
  const rules = { numParams: WHOLE, task: oneOf("regression", "classification") };
  const name = checkedName(base, options, rules);
  const { numParams } = options;
  const classifying = options.task === "classification";
  const fit = classifying
    ? likelihoodFormula(name)
    : pointFormula({}, { name, loss: squaredError });
  return {
    ...fit,
    losses: undefined,
    conclude(summaries, training) {
      const mean = fit.conclude(summaries, training);
      // An exact regression fit has a deviance of minus infinity.
      if (!mean || (!classifying && numberOf(mean) === 0)) return null;
      const n = pooledCount(summaries);
      return (classifying ? mean.mul(2) : mean.log()).mul(n).add(numParams * penalty(n));
    },
  };
}

/** 2k + D, where D is n·ln MSE for regression and 2n·Likelihood for classes. */
export class AIC extends Metric {
  constructor(options: CriterionOptions) {
    super(criterion("AIC", options, () => 2));
  }
}

/** k·ln n + D, with D as in AIC. */
export class BIC extends Metric {
  constructor(options: CriterionOptions) {
    super(criterion("BIC", options, Math.log));
  }
}
