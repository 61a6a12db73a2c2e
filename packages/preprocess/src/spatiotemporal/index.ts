export type { ColumnIdentifier, Data, DataOptions, TableInput } from "./columns.js";
export {
  type HistoricalDataOptions,
  makeHistoricalData,
  type PreprocessOptions,
  preprocessData,
} from "./preprocess.js";
export {
  type RankOptions,
  rankCovariates,
  rankFeatures,
  type SelectOptions,
  selectFeatures,
} from "./rank.js";
export { type Split, type SplitOptions, splitData } from "./split.js";
export { type TemporalTestOptions, temporalTest } from "./temporal-test.js";
export {
  type ImputeOptions,
  impute,
  makeNeighbouringData,
  type NeighbourOptions,
  type SpatialScaleOptions,
  spatialScaleTransform,
  type TargetOptions,
  type TemporalScaleOptions,
  targetModification,
  temporalScaleTransform,
} from "./transforms.js";
