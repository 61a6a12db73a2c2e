import type { Reconciler } from "../hierarchy/reconcile.js";
import type { Settings } from "../options.js";
import type { Clock } from "./clock.js";
import { type Executor, runJobs } from "./engine.js";
import { refuseSetUpFault } from "./faults.js";
import type { Trial } from "./trial.js";
import type { Fold, Window, Windows } from "./windows.js";
import type { JobForecast } from "./worker.js";

export interface SearchTask {
  readonly settings: Settings;
  readonly season: number;
  readonly windows: Windows;
  readonly executor: Executor<Fold, JobForecast>;
  readonly limit: Clock | undefined;
  readonly reconciler: Reconciler | undefined;
}

/** Runs on one window the trials that have yet to. */
export async function runRound(
  trials: readonly Trial[],
  window: Window,
  { executor, settings }: SearchTask,
  onStart: (trial: Trial) => void,
  deadline?: AbortSignal,
): Promise<void> {
  const waiting = [...new Set(trials)].filter(
    (trial) => trial.error === null && !trial.forecasts.has(window),
  );
  const fold = { drop: window.drop, steps: window.steps };
  const jobs = waiting.map(({ model }) => ({ model: model.name, options: model.options, fold }));
  const results = await runJobs(jobs, executor, {
    stop: settings.run.signal,
    deadline,
    onStart: (at) => onStart(waiting[at] as Trial),
  });
  for (const [at, trial] of waiting.entries()) {
    const result = results[at];
    if (!result) continue;
    trial.seconds += result.seconds;
    if ("error" in result) {
      if (settings.areModelsNamed) refuseSetUpFault(trial.model.name, result.code, result.error);
      trial.error = result.error;
    } else trial.forecasts.set(window, result.output);
  }
}
