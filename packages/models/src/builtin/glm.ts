import { native, runNative } from "@foretide/core-native";
import { checkOptions } from "@foretide/preprocess/internal";
import { z } from "zod";
import { defineLearner, type LearnerOptions } from "../adapter/learner.js";
import { type Loss, lossFor, lossOption } from "./shared.js";

interface Settings {
  /** The strength of the penalty. Default: up to 0.2, by the noise and the examples per feature. */
  readonly alpha?: number | undefined;
  /** The lasso's share of the penalty, from 0 (ridge) to 1. Default 0.5. */
  readonly l1Ratio: number;
  /** Default "absolute". */
  readonly loss: Loss;
}

export type GlmOptions = Partial<Settings> & LearnerOptions;

const schema = z.strictObject({
  alpha: z.number().min(0, "must be 0 or more").optional(),
  l1Ratio: z.number().min(0, "must be 0 or more").max(1, "must be 1 or less").default(0.5),
  loss: lossOption,
});

/** The elastic net: a linear model with lasso and ridge penalties. */
export const glm = defineLearner<Partial<Settings>, Settings, Float64Array>({
  name: "glm",
  perStep: true,
  featureCounts: [8, 24, "all"],
  options: (given) => checkOptions("glm", schema, given),
  candidates: (setting) => [{ loss: lossFor(setting) }],
  fit: (rows, settings, context) =>
    runNative(context, (runner) => native.fitGlm(runner, rows, JSON.stringify(settings))),
  predict: (model, columns, _, context) =>
    runNative(context, (runner) => native.predictGlm(runner, model, columns)),
});
