import { MetricError } from "./errors.js";
import { formulaOf, type Metric } from "./metric.js";
import { CrossEntropy, Likelihood } from "./metrics/classes.js";
import { AIC, BIC } from "./metrics/criteria.js";
import {
  BetaDistributionLoss,
  LogNormalDistributionLoss,
  NegativeBinomialDistributionLoss,
  NormalDistributionLoss,
} from "./metrics/distributions.js";
import { PoissonLoss, TweedieLoss } from "./metrics/log-mean.js";
import { Huber, MAE, MAPE, MSE, RMSE, SMAPE } from "./metrics/point.js";
import { IntervalCoverage, QuantileLoss, WeightedQuantileLoss } from "./metrics/quantile.js";
import { AUC, AUPR } from "./metrics/ranking.js";
import { R2, WAPE } from "./metrics/ratios.js";
import { MASE, RMSSE } from "./metrics/scaled.js";
import { checkedName } from "./options.js";

/** Constructors check their options when they run, so parsed ones can be handed over untyped. */
type MetricClass = new (options: never) => Metric;

const WITH_OPTIONS: Record<string, MetricClass> = {
  MAE,
  MSE,
  RMSE,
  MAPE,
  SMAPE,
  MASE,
  RMSSE,
  Huber,
  QuantileLoss,
  WeightedQuantileLoss,
  IntervalCoverage,
  PoissonLoss,
  TweedieLoss,
  NormalDistributionLoss,
  LogNormalDistributionLoss,
  NegativeBinomialDistributionLoss,
  BetaDistributionLoss,
  CrossEntropy,
  AIC,
  BIC,
};
const BUILT_IN: Record<string, MetricClass> = { ...WITH_OPTIONS, WAPE, R2, Likelihood, AUC, AUPR };

const ALIASES = new Map([
  ["r2_score", "r2"],
  ["wql", "weightedquantileloss"],
  ["coverage", "intervalcoverage"],
  ["poisson", "poissonloss"],
  ["tweedie", "tweedieloss"],
]);

/** A metric in `extra` wins over a built-in one, so that a new built-in never displaces it. */
export function metricByName(name: string, options: object, extra: readonly Metric[]): Metric {
  const wanted = name.toLowerCase();
  const plugin = extra.find((metric) => formulaOf(metric).name.toLowerCase() === wanted);
  if (plugin) {
    checkedName(plugin.name, options, {});
    return plugin;
  }
  const found = Object.entries(BUILT_IN).find(
    ([known]) => known.toLowerCase() === (ALIASES.get(wanted) ?? wanted),
  );
  if (!found) {
    const known = [
      ...Object.keys(BUILT_IN),
      "Aggregation(...)",
      ...extra.map((metric) => metric.name),
    ];
    throw new MetricError(
      "UNKNOWN_METRIC",
      `Unknown metric "${name}". Use one of ${known.join(", ")}.`,
    );
  }
  const [known, BuiltIn] = found;
  if (!(known in WITH_OPTIONS)) checkedName(known, options, {});
  return new BuiltIn(options as never);
}
