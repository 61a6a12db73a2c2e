import type { Scaling } from "../formula.js";
import { unstandardize } from "../readers.js";
import { betaQuantile, countQuantile, incompleteBeta, normalQuantile } from "../special.js";
import {
  invert,
  type NormalizerSettings,
  normalMean,
  transformationOf,
} from "../transformations.js";
import { columnOf, Values } from "../values.js";
import { type Distribution, DistributionLoss } from "./distribution.js";
import type { PointOptions } from "./point.js";

type Pair = readonly [Values, Values];

const LOG: NormalizerSettings = { transformation: "log" };

function transformationIs(normalizer: NormalizerSettings, ...names: string[]): boolean {
  return names.includes(transformationOf(normalizer).name);
}

/** Solves for each cell's quantiles one at a time. */
function eachQuantile(
  [first, second]: Pair,
  levels: Values,
  solve: (level: number, first: number, second: number) => number,
): Values {
  const { columns } = levels;
  const data = new Float64Array(first.rows * columns).map((_, index) => {
    const row = Math.floor(index / columns);
    const level = levels.data[index % levels.data.length] as number;
    return solve(level, first.data[row] as number, second.data[row] as number);
  });
  return new Values(data, first.rows, columns);
}

const NORMAL: Distribution<Pair> = {
  name: "NormalDistributionLoss",
  parameterCount: 2,
  rescale: ([a, b]: Pair, scaling: Scaling) => [
    unstandardize(a, scaling),
    b.softplus().mul(scaling.scale),
  ],
  logDensity([mu, sigma], target, normalizer) {
    const { forward, logJacobian = () => 0 } = transformationOf(normalizer);
    const u = target.data.map((y) => forward(y));
    const constant = columnOf(u.map((value) => logJacobian(value) + 0.5 * Math.log(2 * Math.PI)));
    return columnOf(u).sub(mu).div(sigma).square().div(-2).sub(sigma.log()).sub(constant);
  },
  mean: ([mu, sigma], normalizer) => normalMean(transformationOf(normalizer), mu, sigma),
  quantile([mu, sigma], levels, normalizer) {
    const z = new Values(levels.data.map(normalQuantile), levels.rows, levels.columns);
    return invert(transformationOf(normalizer), sigma.mul(z).add(mu));
  },
};

const LOG_NORMAL: Distribution<Pair> = {
  ...NORMAL,
  name: "LogNormalDistributionLoss",
  unmetRequirement: (normalizer) =>
    transformationIs(normalizer, "log", "log1p")
      ? undefined
      : 'the transformation "log" or "log1p"',
  logDensity: (parameters, target) => NORMAL.logDensity(parameters, target, LOG),
  mean: (parameters) => NORMAL.mean(parameters, LOG),
  quantile: (parameters, levels) => NORMAL.quantile(parameters, levels, LOG),
};

const NEGATIVE_BINOMIAL: Distribution<Pair> = {
  name: "NegativeBinomialDistributionLoss",
  parameterCount: 2,
  unmetRequirement: (normalizer) =>
    normalizer.center === false && !transformationIs(normalizer, "log", "logit")
      ? undefined
      : 'center: false and a transformation other than "log" and "logit"',
  rescale: ([a, b], { scale, normalizer }) =>
    transformationIs(normalizer, "log1p")
      ? [a.mul(scale).exp(), b.exp().softplus().div(scale.div(2).exp())]
      : [a.softplus().mul(scale), b.softplus().div(scale.sqrt())],
  logDensity([mean, alpha], y) {
    const r = alpha.map(
      (x) => 1 / x,
      (_, inverse) => -inverse * inverse,
    );
    const odds = mean.mul(alpha);
    const ways = y.add(r).logGamma().sub(r.logGamma()).sub(y.add(1).logGamma());
    return ways.add(y.mul(odds.log())).sub(y.add(r).mul(odds.log1p()));
  },
  mean: ([mean]) => mean,
  quantile: (parameters, levels) =>
    eachQuantile(parameters, levels, (level, mean, alpha) => {
      const cdf = (count: number) => incompleteBeta(1 / (1 + alpha * mean), 1 / alpha, count + 1);
      return countQuantile(cdf, level, mean);
    }),
};

/** Keeps the Beta mean and target away from 0 and 1, where the density is unbounded. */
const MARGIN = 1e-4;

const BETA: Distribution<Pair> = {
  name: "BetaDistributionLoss",
  parameterCount: 2,
  unmetRequirement: (normalizer) =>
    normalizer.center !== false && transformationIs(normalizer, "logit")
      ? undefined
      : 'center: true and the transformation "logit"',
  rescale([a, b], scaling) {
    const mean = unstandardize(a, scaling)
      .sigmoid()
      .mul(1 - 2 * MARGIN)
      .add(MARGIN);
    const spread = mean.sub(mean.square()).sqrt().mul(scaling.scale).tanh().square();
    return [mean, b.softplus().div(spread.add(MARGIN))];
  },
  logDensity([mean, concentration], target) {
    const y = target.maximum(MARGIN).minimum(1 - MARGIN);
    const a = mean.mul(concentration);
    const b = concentration.sub(a);
    const logBeta = a.logGamma().add(b.logGamma()).sub(concentration.logGamma());
    return a.sub(1).mul(y.log()).add(b.sub(1).mul(y.neg().log1p())).sub(logBeta);
  },
  mean: ([mean]) => mean,
  quantile: (parameters, levels) =>
    eachQuantile(parameters, levels, (level, mean, concentration) =>
      betaQuantile(level, mean * concentration, (1 - mean) * concentration),
    ),
};

/** Parameters (μ, σ) of the target after the normalizer's transformation. */
export class NormalDistributionLoss extends DistributionLoss {
  constructor(options?: PointOptions) {
    super(NORMAL, options);
  }
}

/** Parameters (μ, σ) of ln y. */
export class LogNormalDistributionLoss extends DistributionLoss {
  constructor(options?: PointOptions) {
    super(LOG_NORMAL, options);
  }
}

/** Parameters (m, α) of counts with mean m and variance m + αm². */
export class NegativeBinomialDistributionLoss extends DistributionLoss {
  constructor(options?: PointOptions) {
    super(NEGATIVE_BINOMIAL, options);
  }
}

/** Parameters (m, k) of shares that follow Beta(mk, (1 − m)k). */
export class BetaDistributionLoss extends DistributionLoss {
  constructor(options?: PointOptions) {
    super(BETA, options);
  }
}
