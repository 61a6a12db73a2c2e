import { fileURLToPath } from "node:url";
import { type Encoder, encoderByName } from "@foretide/encoders";
import {
  type Column,
  ForetideError,
  type Panel,
  type PanelOptions,
  Table,
  type Warning,
} from "@foretide/preprocess";
import {
  checkOptions,
  count,
  keyStrings,
  listSome,
  matchKeys,
  panelOptions,
  quote,
  readBytes,
  toPanelLike,
  writeFiles,
} from "@foretide/preprocess/internal";
import { spread } from "./intervals.js";
import { type Pipeline, type Prepared, predictPipeline, prepare } from "./pipeline.js";
import { type Plugin, Registry } from "./plugins.js";
import { forecastTable } from "./results/tables.js";
import { fromBytes, type SavedForecaster, toBytes } from "./saved/model-file.js";

export type PredictOptions = Pick<
  PanelOptions,
  "future" | "static" | "dateOrder" | "duplicates" | "maxGridRows" | "threads" | "signal"
>;

const predictOptions = panelOptions.pick({
  future: true,
  static: true,
  dateOrder: true,
  duplicates: true,
  maxGridRows: true,
  threads: true,
  signal: true,
});

/** A fitted winner with all that surrounds it: roles, gap filling, scaling, bounds and intervals. */
export interface Forecaster {
  /** The winning model, such as "gbm". */
  readonly name: string;
  readonly horizon: number;
  /** The id columns that were text. Give them to `readTable` as `text`, so that they stay so. */
  readonly textIds: readonly string[];
  /** Forecasts from the end of each series of a table like the one fitted, with no new search or fit. */
  predict(
    table: Table,
    options?: PredictOptions,
  ): Promise<{ forecast: Table; warnings: Warning[] }>;
  toBytes(): Uint8Array;
  /** Writes one file, whole or not at all. */
  save(path: string): Promise<void>;
}

/** One row per series: the ids, then the static covariates, which `predict` may not be given again. */
export function seriesColumns({ keys, covariates }: Panel): Column[] {
  const statics = covariates.filter(({ role }) => role === "static");
  return [
    ...keys.columns,
    ...statics.map(
      ({ name, values, levels }): Column =>
        levels
          ? {
              name,
              type: "text",
              codes: Int32Array.from(values, (code) => (code >= 0 ? code : -1)),
              levels,
            }
          : { name, type: "number", values },
    ),
  ];
}

export async function forecastPanel(
  saved: SavedForecaster,
  pipeline: Pipeline,
  { panel, scales }: Prepared,
  run: PredictOptions,
): Promise<{ forecast: Table; warnings: Warning[] }> {
  const point = await predictPipeline(pipeline, panel, {
    threads: run.threads,
    signal: run.signal,
  });
  const quantiles = spread({ ...point, scales }, saved.offsets, saved.quantiles.length);
  const forecast = forecastTable(panel, point.values, saved.quantiles, quantiles);
  return { forecast, warnings: [...panel.warnings, ...point.warnings] };
}

function savedKeys({ schema, series }: SavedForecaster): string[] {
  const ids = new Table(series.slice(0, schema.id.length));
  return keyStrings(ids.columns, Math.max(ids.rowCount, 1));
}

function warnOfNewSeries(saved: SavedForecaster, panel: Panel): Warning[] {
  const known = matchKeys(panel.keyStrings(), savedKeys(saved));
  const labels = [...known.keys()]
    .filter((series) => known[series] === -1)
    .map((series) => quote(panel.label(series)));
  if (labels.length === 0) return [];
  const message = `The model was fitted without ${count(labels.length, "series")}, now forecast from their own history: ${listSome(labels)}.`;
  return [{ code: "NEW_SERIES", message }];
}

export function createForecaster(saved: SavedForecaster, pipeline: Pipeline): Forecaster {
  const { schema, series, model } = saved;
  return {
    name: model.name,
    horizon: model.horizon,
    textIds: series
      .slice(0, schema.id.length)
      .flatMap(({ name, type }) => (type === "text" ? [name] : [])),
    async predict(table, options = {}) {
      const given = checkOptions("predict", predictOptions, options);
      const needsSaved = series.slice(schema.id.length).some(({ name }) => !table.find(name));
      const kept = needsSaved
        ? new Table(series, { name: "The saved model", lines: new Uint32Array(), warnings: [] })
        : undefined;
      const panel = await toPanelLike(schema, table, { ...given, horizon: model.horizon }, kept);
      const run = { threads: given.threads, signal: given.signal };
      const { forecast, warnings } = await forecastPanel(
        saved,
        pipeline,
        await prepare(panel, saved.recipe, undefined, run),
        run,
      );
      return { forecast, warnings: [...warnOfNewSeries(saved, panel), ...warnings] };
    },
    toBytes: () => toBytes(saved),
    save: async (path) => writeFiles(new Map([[path, toBytes(saved)]])),
  };
}

function missingPlugin(
  file: string,
  kind: string,
  name: string,
  plugin: string | null,
): ForetideError {
  const source = plugin === null ? "a plugin that has it" : `the plugin ${quote(plugin)}`;
  return new ForetideError(
    "MISSING_PLUGIN",
    `${file} needs the ${kind} ${quote(name)}. Install ${source}, and name it with --plugin (in code: plugins).`,
  );
}

function restoreEncoding(
  saved: SavedForecaster,
  registry: Registry,
  file: string,
): Pipeline["encoding"] {
  if (!saved.encoding) return undefined;
  const { name, plugin, fitted } = saved.encoding;
  // A plugin's encoder may share its name with a built-in one, which must not stand in for it.
  if (plugin !== null && registry.owner("encoders", name) === null)
    throw missingPlugin(file, "encoder", name, plugin);
  let encoder: Encoder;
  try {
    encoder = encoderByName(name, registry.encoders);
  } catch {
    throw missingPlugin(file, "encoder", name, plugin);
  }
  return {
    encoder,
    fitted: encoder.restore(fitted.state, registry.encoders),
    keys: savedKeys(saved),
  };
}

/** Opens a saved model. It never loads code: what a plugin provided must be passed in again. */
export async function loadModel(
  source: string | URL | Uint8Array,
  options: { readonly plugins?: readonly Plugin[] | undefined } = {},
): Promise<Forecaster> {
  const path = source instanceof URL ? fileURLToPath(source) : source;
  const file = typeof path === "string" ? path : "The model";
  const saved = fromBytes(typeof path === "string" ? await readBytes(path) : path, file);
  const registry = new Registry(options.plugins);
  const model = registry.models.find(({ name }) => name === saved.model.name);
  if (!model) throw missingPlugin(file, "model", saved.model.name, saved.plugin);
  return createForecaster(saved, {
    recipe: saved.recipe,
    model: model.restore(saved.model),
    encoding: restoreEncoding(saved, registry, file),
  });
}
