export {
  defineLearner,
  type LearnerDefinition,
  type LearnerOptions,
} from "./adapter/learner.js";
export { type GbmOptions, gbm } from "./builtin/gbm.js";
export { type GlmOptions, glm } from "./builtin/glm.js";
export { type KnnOptions, knn } from "./builtin/knn.js";
export { naive, seasonalNaive } from "./builtin/naive.js";
export { type NbeatsOptions, nbeats } from "./builtin/nbeats.js";
export {
  convTransformer,
  sage,
  sparseTransformer,
  sparseWeightedTransformer,
  stctn,
  type TftModelOptions,
  type TransformerModelOptions,
  tft,
  transformer,
  weightedTransformer,
} from "./builtin/networks.js";
export { type NnOptions, nn } from "./builtin/nn.js";
export type {
  Explanation,
  FitOptions,
  FittedModel,
  Learner,
  LearnerContext,
  Model,
  ModelCallOptions,
  ModelContext,
  ModelOptions,
  Prediction,
  RankedFeature,
  Rows,
  SavedModel,
  SearchSetting,
} from "./contract.js";
export { defineModel, type ModelDefinition } from "./define.js";
export { type ArimaOptions, arima } from "./local/arima.js";
export { type CrostonOptions, croston } from "./local/croston.js";
export { type EtsOptions, ets } from "./local/ets.js";
export { type MstlOptions, mstl } from "./local/mstl.js";
export { type ThetaOptions, theta } from "./local/theta.js";
export { defineSeriesModel, type SeriesModelDefinition } from "./series-model.js";
