import { type EvaluateOptions, evaluate } from "@foretide/forecast";
import { readTable, type Table } from "@foretide/preprocess";
import { collect, limitsOf } from "@foretide/preprocess/internal";
import { type FormatFlags, sourceOf, splitFlags } from "../input.js";
import { loadPlugins } from "../plugins.js";
import { formatTable, print, printJson, printWarnings } from "../print.js";

interface Flags extends FormatFlags, Omit<EvaluateOptions, "history"> {
  readonly metric?: string[];
  readonly history?: string;
  readonly plugin?: string[];
  readonly json?: boolean;
}

export async function run(
  forecastFile: string,
  actualsFile: string,
  flags: Flags,
  signal: AbortSignal,
): Promise<void> {
  const [reading, { metric: metrics, history: historyFile, plugin, json, ...options }] =
    splitFlags(flags);
  const plugins = await loadPlugins(plugin);
  const limits = limitsOf(reading);
  const source = sourceOf(forecastFile);
  // It is read twice, which a stream cannot be.
  const stored =
    typeof source === "string" ? source : await collect(source, "Standard input", limits, signal);
  // Ids are compared as typed. They are the columns before the time, which is just before "forecast".
  const { names } = await readTable(stored, { ...limits, signal });
  const text = names.slice(0, Math.max(names.indexOf("forecast") - 1, 0));
  const keep = [...names.slice(0, text.length + 1), ...(options.by ?? [])];
  const read = (path: string): Promise<Table> =>
    readTable(sourceOf(path), { ...reading, text, keep, signal });
  const history = historyFile === undefined ? undefined : await read(historyFile);
  const forecast = await readTable(stored, { ...limits, text, signal });
  const { scores, warnings } = await evaluate(forecast, await read(actualsFile), {
    ...options,
    metrics,
    history,
    plugins,
    signal,
  });
  printWarnings(warnings);
  const rows = scores.toRows();
  if (json) printJson({ scores: rows, warnings });
  else
    print(
      ...formatTable(
        scores.names,
        rows.map((row) => scores.names.map((name) => row[name])),
      ),
    );
}
