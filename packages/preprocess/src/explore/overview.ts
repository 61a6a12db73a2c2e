import { native, runNative } from "@foretide/core-native";
import { timeColumn } from "../panel/future.js";
import { numberColumn } from "../table/column.js";
import type { Table } from "../table/table.js";
import type { ExplorationData, ExplorationSummary, SeasonFinding } from "./data.js";
import { medians, quantiles, wholePanel } from "./splits.js";
import { affected, exclude, keyedTable, orNull, type Study, sum, timesAt } from "./study.js";

const SEASONAL_FROM = 0.1;
const FEWEST_VALUES = 12;
const MOST_POINTS = 2000;

function gapsOf({ lengths, profiles }: Study): Float64Array {
  return lengths.map((length, series) => length - (profiles.observed[series] ?? 0));
}

async function judgeSeason(
  study: Study,
  steps: number,
  shares: Float64Array,
): Promise<SeasonFinding> {
  const unjudged = affected(study.panel, shares, Number.isNaN);
  const what = `The figures for a season of ${steps} steps`;
  exclude(
    study,
    "TOO_SHORT_FOR_SEASON",
    what,
    unjudged,
    `with under ${3 * steps} steps or ${2 * steps} values`,
  );
  const clear = shares.map((share) => (share > SEASONAL_FROM ? share : Number.NaN));
  const [strength = null] = await medians(study, clear);
  const seasonal = clear.filter((share) => share > 0).length;
  return { steps, judged: shares.length - unjudged.series, seasonal, strength };
}

export async function overview(
  study: Study,
): Promise<Omit<ExplorationSummary, "covariates" | "exclusions" | "warnings">> {
  const { panel, profiles, lengths, span } = study;
  const { observed, zeros, negatives, rises, falls } = profiles;
  const seasons: SeasonFinding[] = [];
  for (const [at, shares] of profiles.seasonality.entries()) {
    seasons.push(await judgeSeason(study, study.seasons[at] ?? 1, shares));
  }
  const spread = await quantiles(study, wholePanel(panel), lengths, [0, 0.5, 1]);
  const [shortest, median, longest] = spread.flat(2) as [number, number, number];
  const [start = 0, end = 0] = timesAt(panel, [0, span - 1]);
  const [gaps, below] = [gapsOf(study), Math.max(FEWEST_VALUES, 2 * (study.seasons[0] ?? 1))];
  const any = (counts: Float64Array) => ({
    ...affected(panel, counts, (n) => n > 0),
    values: sum(counts),
  });
  return {
    target: panel.schema.target,
    frequency: panel.frequency,
    series: panel.seriesCount,
    values: sum(observed),
    start,
    end,
    lengths: { shortest, median, longest },
    gaps: any(gaps),
    zeros: {
      ...affected(panel, zeros, (n, at) => 2 * n >= (observed[at] ?? 0)),
      values: sum(zeros),
    },
    negatives: any(negatives),
    short: { ...affected(panel, observed, (n) => n < below), below },
    constant: affected(panel, profiles.deviation, (deviation) => deviation === 0),
    endedEarly: affected(
      panel,
      study.placed.firsts,
      (first, at) => first + panel.length(at) < span,
    ),
    rising: affected(panel, rises, (n, at) => n >= Math.max(10, 20 * (falls[at] ?? 0))),
    seasons,
  };
}

export async function timeline(study: Study): Promise<ExplorationData["timeline"]> {
  const { panel, options, placed, span } = study;
  const stride = Math.ceil(span / MOST_POINTS);
  const { totals, counts } = await runNative(options, (runner) =>
    native.sumOverSeries(runner, placed, stride, Math.ceil(span / stride)),
  );
  const perStep = (sum: number, point: number) => sum / Math.min(stride, span - point * stride);
  return {
    times: timesAt(
      panel,
      totals.map((_, point) => point * stride),
    ),
    stride,
    total: totals.map((total, point) => (counts[point] ? orNull(perStep(total, point)) : null)),
    series: counts.map(perStep),
  };
}

export function seriesTable(study: Study): Table {
  const { panel, profiles, lengths, seasons } = study;
  const plain = [
    "zeros",
    "negatives",
    "total",
    "mean",
    "median",
    "deviation",
    "variation",
  ] as const;
  return keyedTable(panel.keys.columns, [
    timeColumn(panel, panel.starts, "start"),
    timeColumn(
      panel,
      panel.starts.map((_, series) => panel.tick(series, 0)),
      "end",
    ),
    numberColumn("length", lengths),
    numberColumn("gaps", gapsOf(study)),
    ...plain.map((name) => numberColumn(name, profiles[name])),
    ...profiles.seasonality.map((shares, at) => numberColumn(`season${seasons[at]}`, shares)),
  ]);
}
