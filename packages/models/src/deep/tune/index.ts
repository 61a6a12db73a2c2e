export type { TuningRanges } from "./space.js";
export type { TuningTrial } from "./trial.js";
export { type TuneOptions, type TuneResult, tune } from "./tune.js";
export { type TuneModelOptions, tuneModel } from "./tune-model.js";
