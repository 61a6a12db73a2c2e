import type { RankedFeature } from "@foretide/models";
import { rankFeatures } from "@foretide/models/internal";
import { type Panel, type Table, toPanel } from "@foretide/preprocess";
import { findSeason, zeroGaps } from "@foretide/preprocess/internal";
import { createForecaster, type Forecaster, forecastPanel, seriesColumns } from "./forecaster.js";
import { calibrate } from "./intervals.js";
import { type ForecastOptions, resolveOptions, type Settings } from "./options.js";
import { fitPipeline, type Pipeline, type Prepared, prepare } from "./pipeline.js";
import type { ReportData } from "./report-types.js";
import { reportData } from "./results/report-data.js";
import { type Summary, summarise } from "./results/summary.js";
import { backtestTable, featuresTable, leaderboardTable } from "./results/tables.js";
import type { SavedForecaster } from "./saved/model-file.js";
import { localExecutor } from "./search/executor.js";
import { SEARCH_SHARE, type SearchResult, search } from "./search/search.js";
import { planWindows } from "./search/windows.js";

/** The tables are those that the command writes as CSV files. */
export interface ForecastRun {
  readonly forecast: Table;
  readonly backtest: Table;
  readonly leaderboard: Table;
  readonly features: Table;
  readonly summary: Summary;
  readonly model: Forecaster;
  /** The input of `renderReport` in `@foretide/report`. */
  reportData(): ReportData;
}

/** Of the time limit; the rest is for the test, the final fit and the results. */
const SEARCH_TIME_SHARE = 0.55;

/** The test window has no say in it. */
function seasonBeforeTest(panel: Panel, { horizon, run }: Settings): Promise<number> {
  const { training } = panel.holdOut(horizon);
  return findSeason(training.seriesCount > 0 ? training : panel, run);
}

function toSaved(
  panel: Panel,
  { recipe, model, encoding }: Pipeline,
  { winner, windows }: SearchResult,
  settings: Settings,
): SavedForecaster {
  const { registry, quantiles, horizon, encoder } = settings;
  const outcomes = winner.outcomes([
    ...windows.validation,
    ...(windows.test ? [windows.test] : []),
  ]);
  return {
    schema: panel.schema,
    recipe,
    model: model.save(),
    plugin: registry.owner("models", winner.model.name),
    encoding:
      encoding && encoder
        ? {
            name: encoder.name,
            plugin: registry.owner("encoders", encoder.name),
            fitted: encoding.fitted.toJSON(),
          }
        : null,
    quantiles,
    offsets: calibrate(outcomes, horizon, quantiles),
    series: seriesColumns(panel),
  };
}

async function rankedFeatures(
  { model, recipe }: Pipeline,
  { panel }: Prepared,
  { horizon, run }: Settings,
): Promise<readonly RankedFeature[]> {
  if (model.features.length > 0) return model.features;
  return rankFeatures(panel, {
    ...run,
    horizon,
    season: recipe.season,
    seed: recipe.seed,
    shared: new Map(),
  });
}

/**
 * Forecasts every series of a table. Candidates compete on rolling validation windows; the winner
 * is tested on the last `horizon` steps, and then fitted on everything.
 */
export async function forecast(table: Table, options: ForecastOptions): Promise<ForecastRun> {
  const settings = resolveOptions(options);
  const { horizon, fill, lowerBound, seed, timeLimit, run, onProgress } = settings;
  const deadline =
    timeLimit === undefined
      ? undefined
      : AbortSignal.timeout(Math.ceil(timeLimit * SEARCH_TIME_SHARE * 1000));
  const encoder = settings.encoder?.encoder;

  onProgress?.({ stage: "prepare", fraction: 0, message: "preparing the series" });
  const given = await toPanel(table, settings.panel);
  // Filled zeros are real values, which are scored and count toward the season.
  const panel = fill === "zero" ? zeroGaps(given) : given;
  const season = settings.season ?? (await seasonBeforeTest(panel, settings));
  const recipe = { season, fill, lowerBound, seed };
  // Before the search, so that a fault in the last rows does not surface at its end.
  const prepared = await prepare(panel, recipe, encoder, run);

  const windows = planWindows(panel, horizon, season, settings.preset, settings.windows);
  const executor = localExecutor(
    panel,
    [...settings.models, ...settings.registry.models],
    recipe,
    encoder,
    run,
  );
  const result = await search(settings, season, windows, executor, deadline);

  onProgress?.({
    stage: "refit",
    fraction: SEARCH_SHARE,
    message: `${result.winner.model.name} on all the data`,
  });
  const pipeline = await fitPipeline(result.winner.model, prepared, recipe, horizon, run);
  const saved = toSaved(panel, pipeline, result, settings);
  const final = await forecastPanel(saved, pipeline, prepared, run);
  const features = await rankedFeatures(pipeline, prepared, settings);
  const summary = summarise({ table, panel, settings, season, result, warnings: final.warnings });
  onProgress?.({ stage: "refit", fraction: 1, message: "done" });
  return {
    forecast: final.forecast,
    backtest: backtestTable(panel, result),
    leaderboard: leaderboardTable(summary.leaderboard),
    features: featuresTable(features),
    summary,
    model: createForecaster(saved, pipeline),
    reportData: () =>
      reportData({
        source: table.source?.name,
        panel,
        result,
        summary,
        features,
        forecast: final.forecast,
      }),
  };
}
