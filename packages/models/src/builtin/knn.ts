import { native, runNative } from "@foretide/core-native";
import { checkOptions, positiveInteger } from "@foretide/preprocess/internal";
import { z } from "zod";
import { defineLearner, type LearnerOptions, type Rows } from "../adapter/learner.js";
import { type Loss, lossFor, lossOption } from "./shared.js";

interface Settings {
  /** Default: the square root of the number of examples, at most 50. */
  readonly neighbors?: number | undefined;
  /** "absolute" (default) takes the neighbours' median, "squared" their mean. */
  readonly loss: Loss;
}

export type KnnOptions = Partial<Settings> & LearnerOptions;

const schema = z.strictObject({ neighbors: positiveInteger.optional(), loss: lossOption });

/** Forecasts what followed the most similar past situations, by exact Euclidean distance. */
export const knn = defineLearner<Partial<Settings>, Settings, Rows>({
  name: "knn",
  perStep: true,
  featureCounts: [8, 24],
  options: (given) => checkOptions("knn", schema, given),
  candidates: (setting) => [{ loss: lossFor(setting) }],
  fit: (rows) => rows,
  predict(
    rows,
    columns,
    { neighbors = Math.min(Math.ceil(Math.sqrt(rows.target.length)), 50), loss },
    context,
  ) {
    return runNative(context, (runner) =>
      native.predictKnn(runner, rows, columns, JSON.stringify({ neighbors, loss })),
    );
  },
});
