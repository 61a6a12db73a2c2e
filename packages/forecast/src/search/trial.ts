import type { Evaluation, Metric } from "@foretide/metrics";
import type { Model } from "@foretide/models";
import { calibrate, type Outcome, type Spreadable, spread } from "../intervals.js";
import { BASELINES } from "../options.js";
import { type Scorable, score } from "../scoring.js";
import { meanScore, toLoss } from "./engine.js";
import type { Window, Windows } from "./windows.js";
import type { JobForecast } from "./worker.js";

/** The size of errors drifts, so those of the latest windows count more toward intervals. */
const REPEATS = [4, 2];

export type Named = Pick<Model, "name" | "options">;

/** One candidate, and what the search has learned about it. */
export class Trial<Tried extends Named = Named> {
  readonly forecasts = new Map<Window, JobForecast>();
  /** In a hierarchy, these are scored and shown in their place. */
  readonly reconciled = new Map<Window, Spreadable>();
  seconds = 0;
  error: string | null = null;
  readonly #scores = new Map<Window, { metric: Metric; basis: number; evaluation: Evaluation }>();

  constructor(
    readonly model: Tried,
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

  forecastOf(window: Window): Spreadable | undefined {
    return this.reconciled.get(window) ?? this.forecasts.get(window);
  }

  /** `windows` are latest first. By default, of the forecasts that are scored. */
  outcomes(windows: readonly Window[], forecasts?: ReadonlyMap<Window, Spreadable>): Outcome[] {
    return windows.flatMap((window, age) => {
      const forecast = forecasts ? forecasts.get(window) : this.forecastOf(window);
      return forecast ? [{ ...forecast, actual: window.actual, repeats: REPEATS[age] ?? 1 }] : [];
    });
  }

  /** Its quantiles come from validation errors alone, also in the test window. */
  scorable(window: Window): Scorable | undefined {
    const forecast = this.forecastOf(window);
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
    const basis = this.reconciled.size + (metric.input === "quantiles" ? this.validated.length : 0);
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
export function rank<T extends Trial>(trials: readonly T[], metric: Metric): T[] {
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
export function leaders<T extends Trial>(ranked: readonly T[], keep: number): T[] {
  const sameModel = (trial: Trial): Trial[] =>
    ranked.filter(({ model }) => model.name === trial.model.name);
  return ranked.filter((trial) => sameModel(trial).indexOf(trial) < keep);
}

/** The first `keep` of each model and strategy. A recursive one errs in other ways, which an ensemble can use. */
export function finalists<T extends Trial>(ranked: readonly T[], keep: number): T[] {
  const kept = [...new Set(ranked.map(({ model }) => model.options.strategy))].flatMap((strategy) =>
    leaders(
      ranked.filter(({ model }) => model.options.strategy === strategy),
      keep,
    ),
  );
  return ranked.filter((trial) => kept.includes(trial));
}
