// The ensemble as a candidate, whose validation forecasts are made without the actuals they are scored on.

import { MAE, type Metric } from "@foretide/metrics";
import type { Model } from "@foretide/models";
import { rowsAt, truthAt } from "../scoring.js";
import { toLoss } from "../search/engine.js";
import { rank, Trial } from "../search/trial.js";
import { overlap, type Window, type Windows } from "../search/windows.js";
import type { JobForecast } from "../search/worker.js";
import { ENSEMBLE, mix } from "./mix.js";
import { Evidence, selectWeights } from "./weights.js";

export interface Member {
  readonly trial: Trial<Model>;
  readonly weight: number;
}

/** Some series of a window. */
interface Part {
  readonly window: Window;
  readonly places: readonly number[];
}

/** Many windows are held out in this many runs of neighbours. */
const MOST_GROUPS = 5;
/** Weights are chosen on an even sample of a window's series, with about this many past and scored values. */
const SAMPLE_VALUES = 300_000;

export class Ensemble extends Trial {
  /** `members` are heaviest first. */
  constructor(
    readonly members: readonly Member[],
    windows: Windows,
  ) {
    const listed = members.map(({ trial: { model }, weight }) => ({
      name: model.name,
      options: model.options,
      weight,
    }));
    super({ name: ENSEMBLE, options: { members: listed } }, true, windows);
  }

  /** Such as "gbm 75%, ets 25%". */
  describe(): string {
    const shares = new Map<string, number>();
    for (const { trial, weight } of this.members)
      shares.set(trial.model.name, (shares.get(trial.model.name) ?? 0) + weight);
    return [...shares]
      .sort(([, a], [, b]) => b - a)
      .map(([name, share]) => `${name} ${Math.round(100 * share)}%`)
      .join(", ");
  }

  /** Mixes its members' forecasts of a window, if all have made one. */
  forecast(window: Window): void {
    const parts = this.members.flatMap(({ trial }) => trial.forecasts.get(window) ?? []);
    this.seconds = this.members.reduce((sum, { trial }) => sum + trial.seconds, 0);
    if (parts.length < this.members.length) return;
    const values = mix(
      parts.map((part) => part.values),
      this.members.map(({ weight }) => weight),
    );
    this.forecasts.set(window, { ...(parts[0] as JobForecast), values, failures: [] });
  }

  /**
   * The best single score is flattered by being the best of many, and the ensemble's is not. So doing
   * better in a third of the windows is enough, except against a naive model.
   */
  beats(best: Trial, metric: Metric): boolean {
    if (rank([best, this], metric)[0] === this) return true;
    const loss = (trial: Trial, window: Window): number =>
      toLoss(trial.evaluate(window, metric)?.value, metric.higherIsBetter);
    const won = this.validated.filter((window) => loss(this, window) < loss(best, window));
    return !best.isBaseline && 3 * won.length >= this.validated.length;
  }
}

/** What is held out in turn: windows, or the halves of the series if there is only one window. */
function groupsOf(windows: readonly Window[]): Part[][] {
  const parts = windows.map((window) => ({ window, places: [...window.series.keys()] }));
  const [only] = parts;
  if (only && parts.length === 1) {
    return [0, 1]
      .map((half) => ({ ...only, places: only.places.filter((place) => place % 2 === half) }))
      .flatMap((part) => (part.places.length > 0 ? [[part]] : []));
  }
  const count = Math.min(parts.length, MOST_GROUPS);
  return Array.from({ length: count }, (_, group) =>
    parts.filter((_, at) => Math.floor((at * count) / parts.length) === group),
  );
}

function forecastsOf(pool: readonly Trial[], { window, places }: Part): Float64Array[] {
  return pool.map(({ forecasts }) =>
    rowsAt((forecasts.get(window) as JobForecast).values, window.series.length, places),
  );
}

function evidenceOf(pool: readonly Trial[], { window, places }: Part, metric: Metric): Evidence {
  const size = places.reduce(
    (sum, at) => sum + (window.history[at]?.length ?? 0) + window.steps,
    0,
  );
  const count = Math.ceil(places.length * Math.min(SAMPLE_VALUES / size, 1));
  const sample = Array.from(
    { length: count },
    (_, at) => places[Math.floor((at * places.length) / count)] as number,
  );
  const forecasts = forecastsOf(pool, { window, places: sample });
  return new Evidence(forecasts, truthAt(window, sample), metric);
}

/** Undefined if the pool has only one model, if one candidate gets all the weight, or if nothing can be held out. */
export async function buildEnsemble(
  pool: readonly Trial<Model>[],
  metric: Metric,
  signal: AbortSignal | undefined,
): Promise<Ensemble | undefined> {
  const models = pool.map(({ model }) => model.name);
  const [first] = pool;
  const groups = groupsOf(first?.validated ?? []);
  if (!first || new Set(models).size < 2 || groups.length < 2) return undefined;
  // Quantiles are spread around a median, which is what MAE judges.
  const judge = metric.input === "quantiles" ? new MAE() : metric;
  const parts = groups.flat().map((part) => ({ ...part, evidence: evidenceOf(pool, part, judge) }));
  const select = (from: typeof parts): Promise<number[]> =>
    selectWeights(
      from.map(({ evidence }) => evidence),
      models,
      signal,
    );
  const members = (await select(parts))
    .map((weight, at) => ({ trial: pool[at] as Trial<Model>, weight }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight);
  if (members.length < 2) return undefined;

  const ensemble = new Ensemble(members, first.windows);
  for (const window of first.validated) ensemble.forecast(window);
  for (const group of groups) {
    const others = parts.filter(({ places }) => !group.some((held) => held.places === places));
    const apart = others.filter(
      ({ window }) => !group.some((held) => overlap(held.window, window)),
    );
    const weights = await select(apart.length > 0 ? apart : others);
    for (const part of group) {
      const { steps } = part.window;
      const mixed = mix(forecastsOf(pool, part), weights);
      const { values } = ensemble.forecasts.get(part.window) as JobForecast;
      for (const [at, place] of part.places.entries())
        values.set(mixed.subarray(at * steps, (at + 1) * steps), place * steps);
    }
  }
  return ensemble;
}
