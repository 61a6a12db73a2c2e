export {
  defineLearner,
  type LearnerDefinition,
  type LearnerOptions,
} from "./adapter/learner.js";
export { type GbmOptions, gbm } from "./builtin/gbm.js";
export { type GlmOptions, glm } from "./builtin/glm.js";
export { type KnnOptions, knn } from "./builtin/knn.js";
export { naive, seasonalNaive } from "./builtin/naive.js";
export { type NnOptions, nn } from "./builtin/nn.js";
export type {
  FitOptions,
  FittedModel,
  Learner,
  LearnerContext,
  Model,
  ModelContext,
  ModelOptions,
  Prediction,
  RankedFeature,
  Rows,
  SavedModel,
  SearchSetting,
} from "./contract.js";
export { defineModel, type ModelDefinition } from "./define.js";
export { defineSeriesModel, type SeriesModelDefinition } from "./series-model.js";
