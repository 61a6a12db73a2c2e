import type { Panel, RunOptions, Warning } from "@foretide/preprocess";

/** Plain JSON, so that a model can be named in a job or a file. */
export type ModelOptions = Readonly<Record<string, unknown>>;

export interface FitOptions extends RunOptions {
  /** Steps to forecast. */
  readonly horizon: number;
  /** Steps in a season. Default: the calendar's, or 1. */
  readonly season?: number | undefined;
  /** Default 0. */
  readonly seed?: number | undefined;
  /** Work that fits on this very panel can share. The search passes one map per window. */
  readonly shared?: Map<string, unknown> | undefined;
}

/** What a definition's `fit` and `predict` are told. */
export interface ModelContext extends RunOptions {
  readonly horizon: number;
  readonly season: number;
  readonly seed: number;
  readonly shared: Map<string, unknown>;
}

/** What the search knows when it asks a model for its candidates. */
export interface SearchSetting {
  readonly preset: "fast" | "balanced" | "best";
  readonly horizon: number;
  readonly season: number;
  /** The point forecast that the metric rewards. */
  readonly optimum: "mean" | "median";
}

export interface Prediction {
  /** `[series, horizon]`, in the panel's order and units. NaN where a series failed. */
  readonly values: Float64Array;
  readonly failures?: readonly { readonly series: number; readonly reason: string }[] | undefined;
  readonly warnings?: readonly Warning[] | undefined;
}

export interface RankedFeature {
  readonly feature: string;
  /** The absolute correlation with the scaled target. */
  readonly relevance: number;
  /** Whether the model uses it. */
  readonly selected: boolean;
}

export interface SavedModel {
  readonly name: string;
  readonly options: ModelOptions;
  readonly horizon: number;
  readonly season: number;
  readonly seed: number;
  /** Plain objects, arrays, strings, numbers and typed arrays. */
  readonly state: unknown;
}

/** Immutable, checked options. It is also its own registry entry: `with` and `restore` make its kin. */
export interface Model {
  readonly name: string;
  /** Only those that were set. The search chooses the others. */
  readonly options: ModelOptions;
  /** The same kind of model, with exactly these options. */
  with(options: ModelOptions): Model;
  /** What the search should try, cheapest first. Each keeps the options that were set. */
  candidates(setting: SearchSetting): Model[];
  fit(panel: Panel, options: FitOptions): Promise<FittedModel>;
  restore(saved: SavedModel): FittedModel;
}

export interface FittedModel {
  /** The features that it chose from, best first. Empty if it has none. */
  readonly features: readonly RankedFeature[];
  /** Forecasts from the end of each series of `panel`, which may be newer than the one fitted. */
  predict(panel: Panel, options?: RunOptions): Promise<Prediction>;
  save(): SavedModel;
}
