import { cellFormula } from "../cell-formula.js";
import type { Formula, Reader } from "../formula.js";
import { Metric } from "../metric.js";
import { checkedName, LEVELS, numberRule, REDUCTION } from "../options.js";
import { mapRows, pointReader, unstandardize } from "../readers.js";
import { countQuantile, upperGamma } from "../special.js";
import type { Values } from "../values.js";
import type { PointOptions } from "./point.js";

export interface TweedieOptions extends PointOptions {
  /** The variance power, from 1 up to but not including 2. Default 1.5. */
  readonly p?: number | undefined;
}

function tweedieLoss(power: number, x: Values, y: Values): Values {
  if (power === 1) return x.exp().sub(y.mul(x));
  const term = (exponent: number) => x.mul(exponent).exp().div(exponent);
  return term(2 - power).sub(y.mul(term(1 - power)));
}

/** `spread` gives the quantiles from the predicted mean. */
function logMeanFormula(
  name: string,
  { p = 1, quantiles, reduction }: TweedieOptions,
  spread: (mean: Values, levels: readonly number[]) => Values,
): Formula {
  const plain = pointReader(name, quantiles);
  const logMean = (prediction: Values) => plain.toPoint(prediction, undefined);
  const reader: Reader = {
    ...plain,
    input: "log-mean",
    // The loss exponentiates by itself; a log normalizer's output map would do it a second time.
    rescale: unstandardize,
    toPoint: (prediction) => logMean(prediction).exp(),
    toQuantiles: (prediction, levels) =>
      spread(logMean(prediction).exp(), levels ?? plain.quantiles ?? [0.5]),
  };
  return cellFormula({
    name,
    reader,
    reduction,
    optimum: "mean",
    loss: ({ prediction, target }) => tweedieLoss(p, logMean(prediction), target),
  });
}

function poissonQuantiles(means: Values, levels: readonly number[]): Values {
  return mapRows(means, levels.length, ([mean = 0]) =>
    levels.map((level) => countQuantile((count) => upperGamma(count + 1, mean), level, mean)),
  );
}

/** The Poisson negative log-likelihood, without its ln y! term. The prediction is a log mean. */
export class PoissonLoss extends Metric {
  constructor(options: PointOptions = {}) {
    const name = checkedName("PoissonLoss", options, { reduction: REDUCTION, quantiles: LEVELS });
    super(logMeanFormula(name, options, poissonQuantiles));
  }
}

/** For amounts that are often exactly zero. The prediction is a log mean. */
export class TweedieLoss extends Metric {
  constructor(options: TweedieOptions = {}) {
    const name = checkedName("TweedieLoss", options, {
      p: numberRule("at least 1 and below 2", (p) => p >= 1 && p < 2),
      reduction: REDUCTION,
      quantiles: LEVELS,
    });
    super(logMeanFormula(name, { ...options, p: options.p ?? 1.5 }, (mean) => mean));
  }
}
