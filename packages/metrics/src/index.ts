export type { Accumulator, Evaluation } from "./accumulator.js";
export { AggregationMetric } from "./aggregation.js";
export { type FlatArray, type NumberArray, toNested } from "./arrays.js";
export { accuracyByGroup, type GroupAccuracy } from "./by-group.js";
export type { OutputOptions, ScoreOptions } from "./cells.js";
export { MetricError, type MetricErrorCode } from "./errors.js";
export type { MetricInput } from "./formula.js";
export { CompositeMetric, type Metric } from "./metric.js";
export { CrossEntropy, Likelihood } from "./metrics/classes.js";
export { AIC, BIC } from "./metrics/criteria.js";
export { type Distribution, DistributionLoss } from "./metrics/distribution.js";
export {
  BetaDistributionLoss,
  LogNormalDistributionLoss,
  NegativeBinomialDistributionLoss,
  NormalDistributionLoss,
} from "./metrics/distributions.js";
export { PoissonLoss, TweedieLoss } from "./metrics/log-mean.js";
export {
  defineMetric,
  Huber,
  MAE,
  MAPE,
  type MetricDefinition,
  MSE,
  RMSE,
  SMAPE,
} from "./metrics/point.js";
export { IntervalCoverage, QuantileLoss, WeightedQuantileLoss } from "./metrics/quantile.js";
export { AUC, AUPR } from "./metrics/ranking.js";
export { R2, WAPE } from "./metrics/ratios.js";
export { MASE, RMSSE } from "./metrics/scaled.js";
export { MultiLoss } from "./multi-loss.js";
export { parseMetric } from "./parse.js";
export type { Values } from "./values.js";
