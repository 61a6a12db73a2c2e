import type { SavedEncoder } from "@foretide/encoders";
import type { SavedModel } from "@foretide/models";
import type { ErrorCovariance } from "../hierarchy/covariance.js";
import type { Recipe } from "../pipeline.js";
import type { Reading } from "../source.js";

/** Format version 1. A change to anything reachable from here, but for a new optional field, needs a new version and a migration. */
export interface SavedForecaster {
  /** What chose the model: the automatic search, or the spatio-temporal workflow. */
  readonly kind: "automatic" | "workflow";
  readonly reading: Reading;
  /** The series that were fitted, after reshaping. */
  readonly keys: readonly string[];
  readonly recipe: Recipe;
  /** That of an ensemble holds its members. */
  readonly model: SavedModel;
  /** The models that it is made of, each with the plugin that had it, if one did. */
  readonly needs: readonly { readonly model: string; readonly plugin: string | null }[];
  readonly encoding: {
    readonly name: string;
    readonly plugin: string | null;
    readonly fitted: SavedEncoder;
  } | null;
  readonly quantiles: readonly number[];
  /** `[horizon, quantiles]`, in units of each series' scale. */
  readonly offsets: Float64Array;
  readonly hierarchy?: {
    readonly columns: readonly string[];
    /** In the order of `keys`. Null for bottom-up. */
    readonly covariance: ErrorCovariance | null;
  };
}
