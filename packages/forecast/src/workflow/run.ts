// The spatio-temporal workflow on an ordinary table, with the automatic job's inputs and outputs.

import { basename } from "node:path";
import type { Table } from "@foretide/preprocess";
import { checkOptions, describeColumns, findSeason } from "@foretide/preprocess/internal";
import { z } from "zod";
import type { ForecastRun } from "../forecast.js";
import { createForecaster } from "../forecaster.js";
import { forecastOptions, toLevels } from "../options.js";
import { prepare, withResolvedBound } from "../pipeline.js";
import { type Summary, sourceSummary } from "../results/summary.js";
import { featuresTable, leaderboardTable } from "../results/tables.js";
import type { SavedForecaster } from "../saved/model-file.js";
import { readSource, sourceOptions, splitOptions } from "../source.js";
import { nameOf } from "../spatiotemporal/fit.js";
import { refuse, type Settings, toSettings, workflowOptions } from "../spatiotemporal/options.js";
import { toResult } from "../spatiotemporal/predict.js";
import { workflowReportData, workflowVerdict } from "../spatiotemporal/report-data.js";
import type { Reports } from "../spatiotemporal/reports.js";
import { runWorkflow } from "../spatiotemporal/workflow.js";
import type { WorkflowReportData } from "../workflow-report-types.js";
import {
  classesAt,
  toProblems,
  type WorkflowState,
  withClasses,
  workflowProducer,
} from "./model.js";
import { backtestTable, intervalOffsets, leaderboard, namingOf } from "./results.js";
import { planTables, tableOptions } from "./tables.js";

const names = z.array(z.string());
const models = z.array(
  z.union(
    [z.string(), z.record(z.string(), z.record(z.string(), z.unknown()))],
    "must hold names, or { name: parameters }",
  ),
);

/** The `workflow` part of a configuration. The horizon, the scenario and the seed stand beside it. */
export const workflowSection = workflowOptions
  .omit({
    forecastHorizon: true,
    scenario: true,
    saveAddress: true,
    seed: true,
    plugins: true,
    onProgress: true,
    threads: true,
    signal: true,
  })
  .extend(tableOptions.shape)
  .extend({
    models: models.min(1).optional(),
    mixedModels: models.optional(),
    modelType: workflowOptions.shape.modelType.unwrap().optional(),
    performanceMeasures: names.optional(),
    performanceBenchmark: z.string().optional(),
    thresholds: z.array(z.number()).min(1, "must hold a number").optional(),
  });

const AUTOMATIC_ONLY = ["preset", "timeLimit", "windows", "encoder"] as const;

const runOptions = forecastOptions
  .omit({ preset: true, timeLimit: true, windows: true, encoder: true })
  .extend({
    models: names.optional(),
    metric: z.string().optional(),
    workflow: z.record(z.string(), z.unknown()),
  });

export interface WorkflowRun extends Omit<ForecastRun, "reportData"> {
  /** stpredict's own reports, by path. */
  readonly reports: Reports;
  reportData(): WorkflowReportData;
}

type Section = z.output<typeof workflowSection>;

function searchSettings(options: z.output<typeof runOptions>, section: Section): Settings {
  const { thresholds, modelType = thresholds ? "classification" : "regression" } = section;
  const { seed, plugins, onProgress, threads, signal } = options;
  if (thresholds && modelType === "regression")
    refuse(
      "Thresholds cut the target into classes, so the model type cannot be regression. Leave one of them out.",
    );
  if (modelType === "classification") {
    if (options.targetMode !== "normal" || options.augmentation)
      refuse(
        "Classes cannot be differenced, summed or averaged. Leave out --target-mode and --augmentation.",
      );
    if (!thresholds && (options.spatialScale || options.temporalScale || options.cumulative)) {
      refuse(
        "Labels cannot be aggregated or differenced. Give the numbers behind them with --thresholds, or leave out the scales.",
      );
    }
  }
  const [search] = splitOptions(section, workflowOptions);
  const chosen = {
    models: options.models ?? section.models,
    performanceBenchmark: options.metric ?? section.performanceBenchmark,
  };
  return toSettings({
    ...search,
    ...chosen,
    modelType,
    seed,
    plugins,
    onProgress,
    threads,
    signal,
  });
}

export async function forecastByWorkflow(
  table: Table,
  given: Readonly<Record<string, unknown>>,
): Promise<WorkflowRun> {
  const foreign = AUTOMATIC_ONLY.find((name) => given[name] !== undefined);
  if (foreign)
    refuse(
      `${foreign} steers the automatic search, and has no meaning in the workflow that --history, --classify and --thresholds choose. Leave it out.`,
    );
  const options = checkOptions("forecast", runOptions, given);
  const section = checkOptions("workflow", workflowSection, options.workflow);
  const settings = searchSettings(options, section);
  const { run, registry } = settings;
  const { horizon, seed, lowerBound } = options;
  const hasLabels = settings.modelType === "classification" && !section.thresholds;
  // An average of labels is no label.
  const fill = hasLabels && options.fill === "similar" ? "previous" : options.fill;
  const [data] = splitOptions({ ...options, fill }, sourceOptions);

  options.onProgress?.({ stage: "prepare", fraction: 0, message: "preparing the series" });
  const source = await readSource(table, data, hasLabels);
  const { labels } = source.reading;
  if (labels && (labels.length < 2 || labels.length > 100)) {
    refuse(
      `Classification needs 2 to 100 classes, but the target has ${labels.length} different values. Cut numbers into classes with --thresholds.`,
    );
  }
  const classes = section.thresholds
    ? classesAt(toLevels(section.thresholds))
    : labels && { labels, thresholds: null };
  const season =
    options.season ??
    (await findSeason(source.panel.holdOut(Math.floor(source.panel.length(0) / 2)).training, run));
  const recipe = { season, fill, lowerBound, seed, targetMode: "normal" as const, targetWindow: 1 };
  const prepared = await prepare(source.panel, recipe, undefined, run);
  const panel = withClasses(prepared.panel, classes, section.targetIsCovariate);
  const plans = planTables(source, panel, season, horizon, data, {
    ...section,
    targetIsCovariate: section.targetIsCovariate && !classes,
  });
  const problems = await toProblems(panel, plans, classes, run);
  const outcome = await runWorkflow(problems, settings);

  const { best } = outcome.final;
  const state: WorkflowState = {
    plan: plans[problems.indexOf(best.problem)] as WorkflowState["plan"],
    fits: outcome.future.fits,
    classes,
    keepsPast: section.targetIsCovariate,
  };
  const parts = state.fits.slice(0, 1).flatMap(({ base, top }) => [...base, top]);
  const quantiles = classes ? [] : toLevels(options.quantiles);
  const saved: SavedForecaster = {
    kind: "workflow",
    reading: source.reading,
    keys: panel.keyStrings(),
    recipe: withResolvedBound(recipe, prepared.panel),
    model: { name: nameOf(best.choice), options: {}, horizon, season, seed, state },
    needs: parts.map(({ model }) => ({ model, plugin: registry.owner("models", model) })),
    encoding: null,
    quantiles,
    offsets: classes ? new Float64Array() : intervalOffsets(outcome, prepared.scales, quantiles),
  };
  const produce = workflowProducer(saved, registry);
  const final = await produce(prepared, run);
  // The historical tables carry the panel's warnings too.
  const warnings = [
    ...new Map(
      [...final.warnings, ...outcome.warnings].map((warning) => [warning.message, warning]),
    ).values(),
  ];
  const summary: Summary = {
    series: panel.seriesCount,
    rows: table.rowCount,
    frequency: panel.frequency,
    season,
    horizon,
    metric: outcome.measures[0].name,
    winner: saved.model.name,
    verdict: workflowVerdict(outcome),
    coverage: null,
    leaderboard: leaderboard(outcome),
    windows: [],
    columns: describeColumns(table, source.original, data),
    warnings,
    options: {
      ...sourceSummary(source, data),
      season,
      quantiles: options.quantiles,
      lowerBound,
      seed,
      workflow: {
        ...section,
        modelType: settings.modelType,
        models: settings.models,
        performanceBenchmark: outcome.measures[0].name,
      },
    },
  };
  const naming = namingOf(panel);
  return {
    forecast: final.forecast,
    backtest: backtestTable(panel, outcome),
    leaderboard: leaderboardTable(summary.leaderboard),
    features: featuresTable(
      best.ranking.map(({ item, relevance }) => ({
        feature: item,
        relevance,
        selected: best.choice.features?.includes(item) ?? true,
      })),
    ),
    summary,
    model: createForecaster(saved, produce),
    reports: toResult(outcome, settings, naming).files(),
    reportData: () => ({
      ...workflowReportData({ ...outcome, warnings }, naming),
      source: table.source ? basename(table.source.name) : null,
      target: panel.schema.target,
    }),
  };
}
