import type { Evaluation, Metric } from "@foretide/metrics";
import type { Model } from "@foretide/models";
import { calibrate, type Outcome, spread } from "../intervals.js";
import { BASELINES } from "../options.js";
import { type Scorable, score } from "../scoring.js";
import { meanScore, toLoss } from "./engine.js";
import type { Window, Windows } from "./windows.js";
import type { JobForecast } from "./worker.js";

/** One candidate, and what the search has learned about it. */
export class Trial {
  readonly forecasts = new Map<Window, JobForecast>();
  seconds = 0;
  error: string | null = null;
  readonly #scores = new Map<Window, { metric: Metric; basis: number; evaluation: Evaluation }>();

  constructor(
    readonly model: Model,
    /** False for a naive model that is scored only for comparison. */
    readonly mayWin: boolean,
    readonly windows: Windows,
  ) {}

  get isBaseline(): boolean {
    return BASELINES.includes(this.model.name);
  }

  /** The validation windows that it has forecast. */
  get validated(): Window[] {
    return this.windows.validation.filter((window) => this.forecasts.has(window));
  }

  outcomes(windows: readonly Window[]): Outcome[] {
    return windows.flatMap((window) => {
      const forecast = this.forecasts.get(window);
      return forecast ? [{ ...forecast, actual: window.actual }] : [];
    });
  }

  /** Its quantiles come from validation errors alone, also in the test window. */
  scorable(window: Window): Scorable | undefined {
    const forecast = this.forecasts.get(window);
    if (!forecast) return undefined;
    const quantiles = (levels: readonly number[]): Float64Array =>
      spread(
        forecast,
        calibrate(this.outcomes(this.validated), window.steps, levels),
        levels.length,
      );
    return { values: forecast.values, quantiles };
  }

  evaluate(window: Window | undefined, metric: Metric): Evaluation | undefined {
    const forecast = window && this.scorable(window);
    if (!forecast) return undefined;
    const basis = metric.input === "quantiles" ? this.validated.length : 0;
    const kept = this.#scores.get(window);
    if (kept?.metric === metric && kept.basis === basis) return kept.evaluation;
    const evaluation = score(metric, forecast, window);
    this.#scores.set(window, { metric, basis, evaluation });
    return evaluation;
  }

  /** The mean over its validation windows, leaving out those where the metric is undefined. */
  validationScore(metric: Metric): number | null {
    if (this.error !== null) return null;
    return meanScore(this.validated.map((window) => this.evaluate(window, metric)?.value));
  }
}

/**
 * Best first, by validation alone. Scores compare only over the same windows, so those that got
 * further come first. Ties keep their order, which is simplest first.
 */
export function rank(trials: readonly Trial[], metric: Metric): Trial[] {
  const loss = (trial: Trial): number =>
    toLoss(trial.validationScore(metric), metric.higherIsBetter);
  return trials.toSorted(
    (a, b) =>
      Number(a.error !== null) - Number(b.error !== null) ||
      b.validated.length - a.validated.length ||
      loss(a) - loss(b),
  );
}

/** The first `keep` of each model. */
export function leaders(ranked: readonly Trial[], keep: number): Trial[] {
  const sameModel = (trial: Trial): Trial[] =>
    ranked.filter(({ model }) => model.name === trial.model.name);
  return ranked.filter((trial) => sameModel(trial).indexOf(trial) < keep);
}
