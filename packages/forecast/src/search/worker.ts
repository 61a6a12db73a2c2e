import type { Encoder } from "@foretide/encoders";
import type { Model, ModelCallOptions } from "@foretide/models";
import type { Panel } from "@foretide/preprocess";
import type { Spreadable } from "../intervals.js";
import { fitPipeline, type Prepared, predictPipeline, prepare, type Recipe } from "../pipeline.js";
import type { Worker } from "./engine.js";
import type { Fold } from "./windows.js";

export interface JobForecast extends Spreadable {
  /** The series for which the fallback stood in, each with the cause. */
  readonly failures: readonly string[];
}

/** The automatic job's work: fit a model before a cutoff, and forecast from there. */
export function backtestWorker(
  panel: Panel,
  models: readonly Model[],
  recipe: Recipe,
  encoder: Encoder | undefined,
  forModels: ModelCallOptions = {},
): Worker<Fold, Prepared, JobForecast> {
  return {
    open: ({ drop, steps }, run) =>
      prepare(panel.holdOut(drop, steps).training, recipe, encoder, run),
    async perform({ model: name, options, fold }, prepared, own) {
      const run = { ...forModels, ...own };
      const model = models.find((other) => other.name === name)?.with(options);
      if (!model) throw new Error(`there is no model named ${name}`);
      const pipeline = await fitPipeline(model, prepared, recipe, fold.steps, run);
      const { values, bounds, failures } = await predictPipeline(pipeline, prepared.panel, run);
      if (failures.length === bounds.length) throw new Error(failures[0]);
      return { values, bounds, scales: prepared.scales, failures };
    },
  };
}
