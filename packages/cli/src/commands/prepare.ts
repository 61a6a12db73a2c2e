import { prepareTables } from "@foretide/forecast/internal";
import { toCsv } from "@foretide/preprocess";
import { type ConfigFlags, mergeConfig } from "../config.js";
import { readInputs, TABLE_KEYS } from "../input.js";
import { checkOutput, tableFiles, tableNames, writeOutput } from "../output.js";
import { print, printWarnings } from "../print.js";

export async function run(file: string, flags: ConfigFlags, signal: AbortSignal): Promise<void> {
  const { out = "foretide-prepared", workflow, format, ...config } = await mergeConfig(flags);
  const inputs = [file, flags.config, ...TABLE_KEYS.map((key) => config[key])];
  await checkOutput(out, tableNames("prepared", format), inputs);
  const { table, options } = await readInputs(file, config, [config.id ?? []].flat(), signal);
  const { prepared, historical, panel } = await prepareTables(table, { ...options, ...workflow });
  const files = Object.fromEntries([
    ...Object.entries(await tableFiles("prepared", prepared, format, panel.schema.time)),
    ...historical.map((own, at) => [`historical_data h=${at + 1}.csv`, toCsv(own)]),
  ]);
  await checkOutput(out, Object.keys(files), inputs);
  await writeOutput(out, files, signal);
  printWarnings(panel.warnings);
  print(
    `Wrote ${Object.keys(files).join(", ")} to ${out}: ${panel.seriesCount} series, ${panel.frequency}.`,
  );
}
