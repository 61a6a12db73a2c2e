// The validation windows of a forecast, for a search that someone else steers.

import { createHash } from "node:crypto";
import type { Metric } from "@foretide/metrics";
import type { Model } from "@foretide/models";
import { ForetideError, type Table, type Warning } from "@foretide/preprocess";
import { type ForecastOptions, resolveOptions } from "../options.js";
import { prepare } from "../pipeline.js";
import { readJob } from "../recipe.js";
import { Trial } from "./trial.js";
import { type Fold, planWindows } from "./windows.js";
import { backtestWorker } from "./worker.js";

export interface Validation {
  readonly metric: Metric;
  /** The first candidate that `forecast` would try of the first model. */
  readonly model: Model;
  /** Latest first. All end before the test window. */
  readonly folds: readonly Fold[];
  /** Changes with whatever changes a score, but for the model. */
  readonly identity: string;
  readonly warnings: readonly Warning[];
  /** The validation score that `forecast` gives these options of the model on the same windows. */
  score(options: Model["options"], signal: AbortSignal | undefined): Promise<number | null>;
}

/** Unlike `forecast`, it takes one window by default. */
export async function openValidation(table: Table, options: ForecastOptions): Promise<Validation> {
  const settings = resolveOptions(options);
  const { horizon, preset, metric, models, run, forModels } = settings;
  const { source, recipe } = await readJob(table, settings);
  const [{ panel }, { season }, encoder] = [source, recipe, settings.encoder?.encoder];
  const windows = planWindows(panel, horizon, season, preset, settings.windows ?? 1);
  const folds = windows.validation.map(({ drop, steps }) => ({ drop, steps }));
  if (!windows.test || folds.length === 0) {
    throw new ForetideError(
      "BAD_OPTION",
      `The series are too short to hold out a validation window before a test of ${horizon} steps. Shorten --horizon, or give more history.`,
    );
  }
  const given = models[0] as Model;
  const [model = given] = given.candidates({ preset, horizon, season, optimum: metric.optimum });
  const worker = backtestWorker(panel, [model], recipe, encoder, forModels);
  const hash = createHash("sha256").update(
    JSON.stringify([recipe, folds, metric.name, settings.encoder?.name, panel.schema]),
  );
  const covariates = panel.covariates.map(({ values }) => values);
  for (const values of [panel.target, panel.offsets, panel.starts, panel.weight, ...covariates])
    if (values) hash.update(values);
  return {
    metric,
    model,
    folds,
    identity: hash.digest("hex"),
    warnings: (await prepare(panel, recipe, encoder, run)).panel.warnings,
    async score(tried, signal) {
      const [trial, own] = [new Trial(model, true, windows), { ...run, signal }];
      for (const fold of windows.validation) {
        const job = { model: model.name, options: tried, fold };
        trial.forecasts.set(fold, await worker.perform(job, await worker.open(fold, own), own));
      }
      return trial.validationScore(metric);
    },
  };
}
