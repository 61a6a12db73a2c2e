import { MAE, type Metric } from "@foretide/metrics";
import type { Warning } from "@foretide/preprocess";
import { BASELINES, type Progress, type Settings } from "../options.js";
import { type Executor, type RoundOptions, runJobs } from "./engine.js";
import { leaders, rank, Trial } from "./trial.js";
import type { Fold, Window, Windows } from "./windows.js";
import type { JobForecast } from "./worker.js";

export interface SearchResult {
  /** Best first. */
  readonly trials: readonly Trial[];
  readonly winner: Trial;
  /** The one asked for, or MAE if that was nowhere defined. */
  readonly metric: Metric;
  readonly windows: Windows;
  readonly warnings: readonly Warning[];
}

/** Candidates of each model that go on after the first windows. */
const KEPT = { fast: 1, balanced: 2, best: 3 };
/** All candidates run on as many of the latest windows as hold about this many examples. */
const SCREENING_EXAMPLES = { fast: 60_000, balanced: 200_000, best: 800_000 };
/** Of the progress bar; the rest is the final fit. */
export const SEARCH_SHARE = 0.93;

function createTrials(settings: Settings, season: number, windows: Windows): Trial[] {
  const { models, registry, preset, horizon, metric } = settings;
  const named = (name: string): boolean => models.some((model) => model.name === name);
  const baselines = BASELINES.map((name) => new Trial(registry.model(name), named(name), windows));
  const others = models
    .filter(({ name }) => !BASELINES.includes(name))
    .flatMap((model) => model.candidates({ preset, horizon, season, optimum: metric.optimum }));
  const distinct = new Map(
    others.map((model) => [JSON.stringify([model.name, model.options]), model]),
  );
  return [...baselines, ...[...distinct.values()].map((model) => new Trial(model, true, windows))];
}

/** Runs on one window the trials that have yet to. */
async function runRound(
  trials: readonly Trial[],
  window: Window,
  executor: Executor<Fold, JobForecast>,
  signals: Omit<RoundOptions, "onStart">,
  onStart: (trial: Trial) => void,
): Promise<void> {
  const waiting = trials.filter((trial) => trial.error === null && !trial.forecasts.has(window));
  const fold = { drop: window.drop, steps: window.steps };
  const jobs = waiting.map(({ model }) => ({ model: model.name, options: model.options, fold }));
  const results = await runJobs(jobs, executor, {
    ...signals,
    onStart: (at) => onStart(waiting[at] as Trial),
  });
  for (const [at, trial] of waiting.entries()) {
    const result = results[at];
    if (!result) continue;
    trial.seconds += result.seconds;
    if ("error" in result) trial.error = result.error;
    else trial.forecasts.set(window, result.output);
  }
}

/** Whether the metric has a value in some window, judged on the naive forecast. */
function isDefined(metric: Metric, naive: Trial | undefined): boolean {
  return !naive || naive.validated.length === 0 || naive.validationScore(metric) !== null;
}

/**
 * Every candidate forecasts the latest validation windows, and the best few of each model the earlier
 * ones. The winner is fixed before the best of each model forecasts the test window.
 */
export async function search(
  settings: Settings,
  season: number,
  windows: Windows,
  executor: Executor<Fold, JobForecast>,
  deadline: AbortSignal | undefined,
): Promise<SearchResult> {
  const { preset, onProgress } = settings;
  const { validation, test } = windows;
  const stop = settings.run.signal;
  const trials = createTrials(settings, season, windows);
  const [naive] = trials;
  const examples =
    (validation[0]?.history ?? []).reduce((sum, { length }) => sum + length, 0) * settings.horizon;
  const screened = Math.min(
    Math.max(Math.floor(SCREENING_EXAMPLES[preset] / examples), 1),
    validation.length,
  );
  const jobs =
    screened * trials.length +
    (validation.length - screened) * leaders(trials, KEPT[preset]).length +
    leaders(trials, 1).length;
  let started = 0;
  const report =
    (stage: Progress["stage"], where: string) =>
    (trial: Trial): void =>
      onProgress?.({
        stage,
        fraction: (SEARCH_SHARE * started++) / jobs,
        message: `${trial.model.name} on ${where}`,
      });
  const fallback = new MAE();
  const metric = (): Metric => (isDefined(settings.metric, naive) ? settings.metric : fallback);
  const warnings: Warning[] = [];

  let alive = trials;
  for (const [at, window] of validation.entries()) {
    if (at === screened) {
      const kept = leaders(rank(alive, metric()), KEPT[preset]);
      alive = alive.filter((trial) => kept.includes(trial));
    }
    const onStart = report("search", `validation window ${at + 1} of ${validation.length}`);
    // Whatever the time limit, the naive models and one that may win get a score.
    const needed =
      at === 0 && deadline
        ? alive.filter((trial) => trial.isBaseline || trial === alive.find(({ mayWin }) => mayWin))
        : [];
    await runRound(needed, window, executor, { stop }, onStart);
    await runRound(alive, window, executor, { stop, deadline }, onStart);
    if (alive.every((trial) => trial.error !== null || trial.forecasts.has(window))) continue;
    if (at > 0) for (const trial of alive) trial.forecasts.delete(window);
    warnings.push({
      code: "TIME_LIMIT",
      message: `The time limit stopped the search in validation window ${at + 1} of ${validation.length}.`,
    });
    break;
  }

  // With nothing to go by, a season is the safer guess.
  const order =
    validation.length > 0 ? trials : [...trials.slice(0, 2).reverse(), ...trials.slice(2)];
  const tried = (): Trial[] =>
    rank(order, metric()).filter(
      (trial) => validation.length === 0 || trial.error !== null || trial.validated.length > 0,
    );
  if (test)
    await runRound(
      leaders(tried(), 1),
      test,
      executor,
      { stop },
      report("test", "the test window"),
    );
  return withWinner({ trials: tried(), metric: metric(), windows, warnings });
}

/** The winner is the best of the models whose best candidate, the one tested, has not failed. */
export function withWinner(result: Omit<SearchResult, "winner">): SearchResult {
  const working = leaders(result.trials, 1).filter((trial) => trial.error === null);
  const winner = working.find(({ mayWin }) => mayWin) ?? working[0];
  if (!winner) throw new Error(`The naive forecast failed: ${result.trials[0]?.error}`);
  const failed = (trial: Trial): boolean => trial.error !== null;
  const dropped = result.trials.filter(
    (trial) => failed(trial) || !working.some(({ model }) => model.name === trial.model.name),
  );
  return {
    ...result,
    trials: [...result.trials.filter((trial) => !dropped.includes(trial)), ...dropped],
    winner,
  };
}
