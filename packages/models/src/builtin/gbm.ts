import { native, runNative } from "@foretide/core-native";
import { checkOptions, positiveInteger } from "@foretide/preprocess/internal";
import { z } from "zod";
import { defineLearner, type LearnerOptions } from "../adapter/learner.js";
import { type Loss, lossFor, lossOption, shareOption } from "./shared.js";

interface Settings {
  /** Default 300. */
  readonly trees: number;
  /** Default 0.06. */
  readonly learningRate: number;
  /** Per tree. Default 48, or no limit when `maxDepth` is set. */
  readonly maxLeaves?: number | undefined;
  /** The most splits from a tree's root to a leaf. Default: no limit. */
  readonly maxDepth?: number | undefined;
  /** The most ranges that a feature is cut into, up to 256. Default 64, the most of the fast path. */
  readonly bins: number;
  /** The fewest examples in a leaf. Default: a fortieth of them, from 5 to 40. */
  readonly minLeafRows?: number | undefined;
  /** The share of examples that each tree learns from. Default 0.5. */
  readonly rowShare: number;
  /** The share of features that each tree may split on. Default 0.6. */
  readonly featureShare: number;
  /** Default "absolute". Classes always have the log loss. */
  readonly loss: Loss;
}

export type GbmOptions = Partial<Settings> & LearnerOptions;

const schema = z.strictObject({
  trees: positiveInteger.default(300),
  learningRate: shareOption.default(0.06),
  maxLeaves: positiveInteger.min(2, "must be 2 or more").optional(),
  maxDepth: positiveInteger.max(1000, "must be 1000 or less").optional(),
  bins: positiveInteger.min(2, "must be 2 or more").max(256, "must be 256 or less").default(64),
  minLeafRows: positiveInteger.optional(),
  rowShare: shareOption.default(0.5),
  featureShare: shareOption.default(0.6),
  loss: lossOption,
});

const EFFORT = {
  fast: { trees: 120, learningRate: 0.12 },
  balanced: {},
  best: { trees: 700, learningRate: 0.04 },
};

/** Gradient-boosted trees on histograms. */
export const gbm = defineLearner<Partial<Settings>, Settings, native.Forest>({
  name: "gbm",
  classifies: true,
  featureCounts: [24, "all"],
  options: (given) => checkOptions("gbm", schema, given),
  candidates: (setting) => [{ ...EFFORT[setting.preset], loss: lossFor(setting) }],
  fit(rows, settings, context) {
    const { minLeafRows = Math.min(Math.max(Math.floor(rows.target.length / 40), 5), 40) } =
      settings;
    const { maxLeaves = settings.maxDepth === undefined ? 48 : rows.target.length } = settings;
    const options = JSON.stringify({ ...settings, maxLeaves, minLeafRows, seed: context.seed });
    return runNative(context, (runner) => native.fitGbm(runner, rows, options));
  },
  predict: (forest, columns, _, context) =>
    runNative(context, (runner) => native.predictGbm(runner, forest, columns)),
});
