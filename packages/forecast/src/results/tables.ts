import type { RankedFeature } from "@foretide/models";
import { joinColumns, quantileName } from "@foretide/models/internal";
import { futureRows, type Panel, Table } from "@foretide/preprocess";
import { numberColumn, takeRows, timeColumn } from "@foretide/preprocess/internal";
import type { Importance } from "../report-types.js";
import type { SearchResult } from "../search/search.js";
import { leaders } from "../search/trial.js";
import type { LeaderboardEntry } from "./summary.js";

/** `quantiles` is `[series, horizon, levels]`. */
export function forecastTable(
  panel: Panel,
  values: Float64Array,
  levels: readonly number[],
  quantiles: Float64Array,
): Table {
  const level = (at: number): Float64Array =>
    values.map((_, cell) => quantiles[cell * levels.length + at] ?? Number.NaN);
  return joinColumns(futureRows(panel, values.length / panel.seriesCount).columns, [
    numberColumn("forecast", values),
    ...levels.map((value, at) => numberColumn(quantileName(value), level(at))),
  ]);
}

/** Beyond this, the backtest leaves out the models that neither won, nor are naive, nor were named. */
const MOST_BACKTEST_ROWS = 5_000_000;

/** The forecasts of each model's best candidate, earliest window first. */
export function backtestTable(
  panel: Panel,
  { trials, windows, winner }: SearchResult,
  areModelsNamed: boolean,
): Table {
  const all = [...windows.validation.toReversed(), ...(windows.test ? [windows.test] : [])];
  const cells = all.reduce((sum, { actual }) => sum + actual.length, 0);
  const best = leaders(trials, 1).filter(
    (trial, _, { length }) =>
      length * cells <= MOST_BACKTEST_ROWS ||
      areModelsNamed ||
      trial.isBaseline ||
      trial.model.name === winner.model.name,
  );
  const blocks = all.flatMap((window) =>
    best.flatMap((trial, model) => {
      const forecast = trial.forecastOf(window);
      return forecast ? [{ window, model, values: forecast.values }] : [];
    }),
  );
  const rows = blocks.reduce((sum, { values }) => sum + values.length, 0);
  const [series, stages, models] = [
    new Int32Array(rows),
    new Int32Array(rows),
    new Int32Array(rows),
  ];
  const [times, cutoffs, actuals, forecasts] = [
    new Float64Array(rows),
    new Float64Array(rows),
    new Float64Array(rows),
    new Float64Array(rows),
  ];
  let row = 0;
  for (const { window, model, values } of blocks) {
    stages.fill(Number(window === windows.test), row, row + values.length);
    models.fill(model, row, row + values.length);
    actuals.set(window.actual, row);
    forecasts.set(values, row);
    for (const index of window.series) {
      series.fill(index, row, row + window.steps);
      cutoffs.fill(panel.tick(index, -window.drop), row, row + window.steps);
      for (let step = 1; step <= window.steps; step++)
        times[row++] = panel.tick(index, step - window.drop);
    }
  }
  return joinColumns(
    [...panel.keys.columns.map((column) => takeRows(column, series)), timeColumn(panel, times)],
    [
      { name: "stage", type: "text", codes: stages, levels: ["validation", "test"] },
      timeColumn(panel, cutoffs, "cutoff"),
      { name: "model", type: "text", codes: models, levels: best.map(({ model }) => model.name) },
      numberColumn("actual", actuals),
      numberColumn("forecast", forecasts),
    ],
  );
}

export function leaderboardTable(entries: readonly LeaderboardEntry[]): Table {
  return Table.fromRows(
    entries.map(({ options, ...entry }, at) => ({
      rank: at + 1,
      ...entry,
      winner: String(entry.winner),
    })),
  );
}

export function featuresTable(features: readonly RankedFeature[]): Table {
  return Table.fromRows(
    features.map((feature, at) => ({
      rank: at + 1,
      ...feature,
      selected: String(feature.selected),
    })),
  );
}

/** The variables of a model that weighs them itself, in the layout of `featuresTable`. */
export function weighedFeaturesTable(importances: readonly Importance[]): Table {
  return Table.fromRows(
    importances.map(({ role, variable, importance }, at) => ({
      rank: at + 1 - importances.findIndex((other) => other.role === role),
      feature: variable,
      relevance: importance,
      selected: "true",
      role,
    })),
  );
}
