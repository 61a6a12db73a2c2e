import { availableParallelism } from "node:os";
import type { Encoder } from "@foretide/encoders";
import type { Model, ModelOptions } from "@foretide/models";
import type { Panel, RunOptions } from "@foretide/preprocess";
import type { Spreadable } from "../intervals.js";
import { fitPipeline, type Prepared, predictPipeline, prepare, type Recipe } from "../pipeline.js";
import type { Fold } from "./windows.js";

/** One fit and one forecast. Plain JSON, so that it can be sent elsewhere. */
export interface Job {
  readonly model: string;
  readonly options: ModelOptions;
  readonly fold: Fold;
}

export interface JobForecast extends Spreadable {
  /** The series for which the fallback stood in, each with the cause. */
  readonly failures: readonly string[];
}

export type JobResult = { readonly seconds: number } & (
  | { readonly forecast: JobForecast }
  | { readonly error: string }
);

export interface Executor {
  /** How many jobs to keep in flight. */
  readonly concurrency: number;
  /** Rejects only when stopped by `signal`; a model's failure is a result. */
  run(job: Job, signal: AbortSignal | undefined): Promise<JobResult>;
}

/** Runs jobs on this machine's threads. It keeps one fold's data, so jobs should come fold by fold. */
export function localExecutor(
  panel: Panel,
  models: readonly Model[],
  recipe: Recipe,
  encoder: Encoder | undefined,
  { threads }: RunOptions,
): Executor {
  let current:
    | { key: string; signal: AbortSignal | undefined; prepared: Promise<Prepared> }
    | undefined;
  return {
    // A second job fills the cores that one leaves idle between its parallel parts.
    concurrency: Math.min(threads ?? availableParallelism(), 2),
    async run({ model: name, options, fold }, signal) {
      const run = { threads, signal };
      const key = JSON.stringify(fold);
      // Shared work that was stopped midway is of no use to later jobs.
      if (current?.key !== key || current.signal?.aborted) {
        current = {
          key,
          signal,
          prepared: prepare(panel.holdOut(fold.drop, fold.steps).training, recipe, encoder, run),
        };
      }
      const prepared = await current.prepared;
      const start = performance.now();
      const seconds = (): number => (performance.now() - start) / 1000;
      try {
        const model = models.find((other) => other.name === name)?.with(options);
        if (!model) throw new Error(`there is no model named ${name}`);
        const pipeline = await fitPipeline(model, prepared, recipe, fold.steps, run);
        const { values, bounds, failures } = await predictPipeline(pipeline, prepared.panel, run);
        if (failures.length === bounds.length) throw new Error(failures[0]);
        return {
          seconds: seconds(),
          forecast: { values, bounds, scales: prepared.scales, failures },
        };
      } catch (error) {
        signal?.throwIfAborted();
        return {
          seconds: seconds(),
          error: error instanceof Error ? error.message : String(error),
        };
      }
    },
  };
}
