import type { Explanation, RankedFeature } from "@foretide/models";
import { rankFeatures } from "@foretide/models/internal";
import type { Table, Warning } from "@foretide/preprocess";
import { messageOf } from "@foretide/preprocess/internal";
import { importancesOf } from "./explain/drivers.js";
import {
  createForecaster,
  type Forecast,
  type Forecaster,
  quantileProducer,
} from "./forecaster.js";
import { calibrate } from "./intervals.js";
import { type ForecastOptions, resolveOptions, type Settings } from "./options.js";
import {
  explainPipeline,
  fitPipeline,
  type Pipeline,
  type Prepared,
  prepare,
  type Recipe,
} from "./pipeline.js";
import { readJob } from "./recipe.js";
import type { ReportData } from "./report-types.js";
import { reportData } from "./results/report-data.js";
import { type Summary, summarise } from "./results/summary.js";
import {
  backtestTable,
  featuresTable,
  leaderboardTable,
  weighedFeaturesTable,
} from "./results/tables.js";
import type { SavedForecaster } from "./saved/model-file.js";
import { localExecutor } from "./search/engine.js";
import { SEARCH_SHARE, type SearchResult, search, withWinner } from "./search/search.js";
import { planWindows } from "./search/windows.js";
import { backtestWorker } from "./search/worker.js";
import type { Source } from "./source.js";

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

function toSaved(
  { panel, reading }: Source,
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
    kind: "automatic",
    reading,
    keys: panel.keyStrings(),
    recipe,
    model: model.save(),
    needs: [{ model: winner.model.name, plugin: registry.owner("models", winner.model.name) }],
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

/** A failure here must not cost the forecast. */
async function explainWinner(
  pipeline: Pipeline,
  { panel }: Prepared,
  { run, forModels }: Settings,
): Promise<{ explanation: Explanation | undefined; warnings: Warning[] }> {
  try {
    const explanation = await explainPipeline(pipeline, panel, { ...run, ...forModels });
    return { explanation, warnings: [] };
  } catch (error) {
    run.signal?.throwIfAborted();
    const message = `The winner could not explain its forecast: ${messageOf(error)}`;
    return { explanation: undefined, warnings: [{ code: "NO_EXPLANATION", message }] };
  }
}

/** Fits the winner on everything and forecasts. If that fails, the next best model wins instead. */
async function refit(
  result: SearchResult,
  source: Source,
  prepared: Prepared,
  recipe: Recipe,
  settings: Settings,
): Promise<{
  result: SearchResult;
  pipeline: Pipeline;
  saved: SavedForecaster;
  final: Forecast;
}> {
  const { horizon, onProgress } = settings;
  const run = { ...settings.run, ...settings.forModels };
  const { winner } = result;
  onProgress?.({
    stage: "refit",
    fraction: SEARCH_SHARE,
    message: `${winner.model.name} on all the data`,
  });
  try {
    const pipeline = await fitPipeline(winner.model, prepared, recipe, horizon, run);
    const saved = toSaved(source, pipeline, result, settings);
    return {
      result,
      pipeline,
      saved,
      final: await quantileProducer(saved, pipeline)(prepared, run),
    };
  } catch (error) {
    if (run.signal?.aborted || winner.isBaseline) throw error;
    winner.error = messageOf(error);
    return refit(withWinner(result), source, prepared, recipe, settings);
  }
}

/**
 * Forecasts every series of a table. Candidates compete on rolling validation windows; the winner
 * is tested on the last `horizon` steps, and then fitted on everything.
 */
export async function forecast(table: Table, options: ForecastOptions): Promise<ForecastRun> {
  const settings = resolveOptions(options);
  const { horizon, timeLimit, run, onProgress } = settings;
  const deadline =
    timeLimit === undefined
      ? undefined
      : AbortSignal.timeout(Math.ceil(timeLimit * SEARCH_TIME_SHARE * 1000));
  const encoder = settings.encoder?.encoder;

  onProgress?.({ stage: "prepare", fraction: 0, message: "preparing the series" });
  const { source, recipe } = await readJob(table, settings);
  const [{ panel }, { season }] = [source, recipe];
  // Before the search, so that a fault in the last rows does not surface at its end.
  const prepared = await prepare(panel, recipe, encoder, run);

  const windows = planWindows(panel, horizon, season, settings.preset, settings.windows);
  const executor = localExecutor(
    backtestWorker(
      panel,
      [...settings.models, ...settings.registry.models],
      recipe,
      encoder,
      settings.forModels,
    ),
    run,
  );
  const found = await search(settings, season, windows, executor, deadline);
  const { result, pipeline, saved, final } = await refit(found, source, prepared, recipe, settings);
  const { explanation, warnings: unexplained } = await explainWinner(pipeline, prepared, settings);
  const importances = importancesOf(explanation);
  const weighs = importances.length > 0;
  const features = weighs ? [] : await rankedFeatures(pipeline, prepared, settings);
  const warnings = [...final.warnings, ...unexplained];
  const summary = {
    ...summarise({ table, source, settings, season, result, warnings }),
    ...(weighs && { importances }),
  };
  onProgress?.({ stage: "refit", fraction: 1, message: "done" });
  return {
    forecast: final.forecast,
    backtest: backtestTable(panel, result),
    leaderboard: leaderboardTable(summary.leaderboard),
    features: weighs ? weighedFeaturesTable(importances) : featuresTable(features),
    summary,
    model: createForecaster(saved, quantileProducer(saved, pipeline), settings.forModels, pipeline),
    reportData: () =>
      reportData({
        source: table.source?.name,
        panel,
        result,
        summary,
        features,
        explanation,
        forecast: final.forecast,
      }),
  };
}
