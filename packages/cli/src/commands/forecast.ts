import { join, resolve } from "node:path";
import { type ForecastOptions, forecast, type Summary } from "@foretide/forecast";
import { ForetideError, toCsv } from "@foretide/preprocess";
import type { FileContent } from "@foretide/preprocess/internal";
import { renderReport } from "@foretide/report";
import { readConfig } from "../config.js";
import { type InputFlags, readInputs } from "../input.js";
import { checkOutput, writeOutput } from "../output.js";
import { loadPlugins } from "../plugins.js";
import {
  formatRoles,
  formatShape,
  formatTable,
  print,
  printJson,
  printWarnings,
} from "../print.js";
import { showProgress } from "../progress.js";

interface Flags extends InputFlags, Partial<Omit<ForecastOptions, keyof InputFlags>> {
  readonly config?: string;
  readonly plugin?: string[];
  readonly out?: string;
  readonly json?: boolean;
}

const FILES = [
  "forecast.csv",
  "backtest.csv",
  "leaderboard.csv",
  "features.csv",
  "summary.json",
  "report.html",
  "model.foretide",
] as const;

function printSummary(summary: Summary, out: string): void {
  const { leaderboard, metric, coverage } = summary;
  const best = leaderboard.filter(
    (entry) => entry === leaderboard.find(({ model }) => model === entry.model),
  );
  const rows = best.map(({ model, validation, test, settings, winner }) => [
    winner ? "*" : "",
    model,
    validation,
    test,
    settings,
  ]);
  const percent = (share: number): string => `${Math.round(share * 100)}%`;
  print(
    formatShape(summary),
    ...formatRoles(summary.columns),
    "",
    ...formatTable(["", metric, "validation", "test", ""], rows),
    "",
    summary.verdict.text,
    ...(coverage
      ? [
          `Its ${percent(coverage.nominal)} intervals held ${percent(coverage.measured)} of those values.`,
        ]
      : []),
    `Wrote ${join(out, "forecast.csv")}. Open ${join(out, "report.html")} for the report.`,
  );
}

export async function run(
  file: string,
  { config, ...given }: Flags,
  signal: AbortSignal,
): Promise<void> {
  const {
    plugin,
    out = "foretide-out",
    json,
    horizon,
    ...flags
  }: Omit<Flags, "config"> = { ...(config !== undefined && (await readConfig(config))), ...given };
  if (horizon === undefined) {
    throw new ForetideError(
      "BAD_OPTION",
      "Say how many steps to forecast with --horizon, such as --horizon 12.",
    );
  }
  await checkOutput(out, FILES, [file, flags.static, flags.future, config]);
  const plugins = await loadPlugins(plugin);
  const { table, options } = await readInputs(
    file,
    flags,
    [flags.id ?? []].flat().map(String),
    signal,
  );
  const progress = showProgress(process.stderr);
  let summary: Summary;
  try {
    const result = await forecast(table, {
      ...options,
      horizon,
      plugins,
      onProgress: progress.update,
    });
    const { delimiter, decimal, encoding } = flags;
    const paths = {
      static: flags.static && resolve(flags.static),
      future: flags.future && resolve(flags.future),
    };
    summary = {
      ...result.summary,
      options: { ...result.summary.options, ...paths, delimiter, decimal, encoding },
    };
    progress.update({ stage: "refit", fraction: 1, message: "writing the results" });
    const files: Record<(typeof FILES)[number], FileContent> = {
      "forecast.csv": toCsv(result.forecast),
      "backtest.csv": toCsv(result.backtest),
      "leaderboard.csv": toCsv(result.leaderboard),
      "features.csv": toCsv(result.features),
      "summary.json": `${JSON.stringify(summary, null, 2)}\n`,
      "report.html": await renderReport(result.reportData()),
      "model.foretide": result.model.toBytes(),
    };
    await writeOutput(out, files, signal);
  } finally {
    progress.close();
  }
  printWarnings(summary.warnings);
  if (json) printJson(summary);
  else printSummary(summary, out);
}
