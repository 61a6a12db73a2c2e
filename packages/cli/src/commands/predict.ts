import { join } from "node:path";
import { loadModel, type PredictOptions } from "@foretide/forecast";
import { toCsv } from "@foretide/preprocess";
import { type InputFlags, readInputs } from "../input.js";
import { checkOutput, writeOutput } from "../output.js";
import { loadPlugins } from "../plugins.js";
import { print, printJson, printWarnings } from "../print.js";

interface Flags
  extends Omit<InputFlags, "spatialScaleTable" | "neighbours">,
    Omit<PredictOptions, keyof InputFlags> {
  readonly plugin?: string[];
  readonly out?: string;
  readonly json?: boolean;
}

export async function run(
  modelFile: string,
  file: string,
  given: Flags,
  signal: AbortSignal,
): Promise<void> {
  const { plugin, out = "foretide-prediction", json, ...flags } = given;
  await checkOutput(out, ["forecast.csv"], [modelFile, file, flags.static, flags.future]);
  const model = await loadModel(modelFile, { plugins: await loadPlugins(plugin) });
  const { table, options } = await readInputs(file, flags, model.textIds, signal);
  const { forecast, warnings } = await model.predict(table, options);
  await writeOutput(out, { "forecast.csv": toCsv(forecast) }, signal);
  printWarnings(warnings);
  const { name, horizon } = model;
  const series = forecast.rowCount / horizon;
  if (json) printJson({ model: name, series, horizon, warnings });
  else
    print(`Wrote ${join(out, "forecast.csv")}: ${series} series, horizon ${horizon}, by ${name}.`);
}
