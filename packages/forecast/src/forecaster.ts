import { fileURLToPath } from "node:url";
import { type Encoder, encoderByName } from "@foretide/encoders";
import type { ModelCallOptions } from "@foretide/models";
import { backendOption, fromBytes, toBytes } from "@foretide/models/internal";
import type { Panel, Table, Warning } from "@foretide/preprocess";
import {
  checkOptions,
  count,
  listSome,
  matchKeys,
  quote,
  readBytes,
  writeFiles,
} from "@foretide/preprocess/internal";
import { spread } from "./intervals.js";
import { type Pipeline, type Prepared, predictPipeline, prepare } from "./pipeline.js";
import { missingPlugin, type Plugin, Registry } from "./plugins.js";
import { forecastTable } from "./results/tables.js";
import type { SavedForecaster } from "./saved/model-file.js";
import { readAgain, type SourceOptions, sourceOptions } from "./source.js";

export type PredictOptions = Pick<
  SourceOptions,
  | "future"
  | "static"
  | "scenario"
  | "dateOrder"
  | "duplicates"
  | "maxGridRows"
  | "threads"
  | "signal"
> &
  Pick<ModelCallOptions, "backend">;

const predictOptions = sourceOptions
  .pick({
    future: true,
    static: true,
    scenario: true,
    dateOrder: true,
    duplicates: true,
    maxGridRows: true,
    threads: true,
    signal: true,
  })
  .extend({ backend: backendOption });

export interface Forecast {
  readonly forecast: Table;
  readonly warnings: readonly Warning[];
}

/** A fitted winner with all that surrounds it: roles, reshaping, gap filling, scaling, bounds and intervals. */
export interface Forecaster {
  /** The winning model, such as "gbm". */
  readonly name: string;
  readonly horizon: number;
  /** The id columns that were text. Give them to `readTable` as `text`, so that they stay so. */
  readonly textIds: readonly string[];
  /** Forecasts from the end of each series of a table like the one fitted, with no new search or fit. */
  predict(table: Table, options?: PredictOptions): Promise<Forecast>;
  toBytes(): Uint8Array;
  /** Writes one file, whole or not at all. */
  save(path: string): Promise<void>;
}

/** Forecasts a prepared panel. */
export type Producer = (prepared: Prepared, run: ModelCallOptions) => Promise<Forecast>;

export function quantileProducer(saved: SavedForecaster, pipeline: Pipeline): Producer {
  return async ({ panel, scales }, run) => {
    const point = await predictPipeline(pipeline, panel, run);
    const quantiles = spread({ ...point, scales }, saved.offsets, saved.quantiles.length);
    return {
      forecast: forecastTable(panel, point.values, saved.quantiles, quantiles),
      warnings: [...panel.warnings, ...point.warnings],
    };
  };
}

function warnOfNewSeries({ keys }: SavedForecaster, panel: Panel): Warning[] {
  const known = matchKeys(panel.keyStrings(), keys);
  const labels = [...known.keys()]
    .filter((series) => known[series] === -1)
    .map((series) => quote(panel.label(series)));
  if (labels.length === 0) return [];
  const message = `The model was fitted without ${count(labels.length, "series")}, now forecast from their own history: ${listSome(labels)}.`;
  return [{ code: "NEW_SERIES", message }];
}

export function createForecaster(
  saved: SavedForecaster,
  produce: Producer,
  forModels: ModelCallOptions = {},
): Forecaster {
  const { reading, model } = saved;
  return {
    name: model.name,
    horizon: model.horizon,
    textIds: reading.series
      .slice(0, reading.schema.id.length)
      .flatMap(({ name, type }) => (type === "text" ? [name] : [])),
    async predict(table, options = {}) {
      const { backend = forModels.backend, ...given } = checkOptions(
        "predict",
        predictOptions,
        options,
      );
      const run = { threads: given.threads, signal: given.signal };
      const panel = await readAgain(table, reading, { ...given, horizon: model.horizon });
      const { forecast, warnings } = await produce(
        await prepare(panel, saved.recipe, undefined, run),
        { ...forModels, ...run, backend },
      );
      return { forecast, warnings: [...warnOfNewSeries(saved, panel), ...warnings] };
    },
    toBytes: () => toBytes(saved),
    save: async (path) => writeFiles(new Map([[path, toBytes(saved)]])),
  };
}

function restoreEncoding(
  { encoding, keys }: SavedForecaster,
  registry: Registry,
  file: string,
): Pipeline["encoding"] {
  if (!encoding) return undefined;
  const { name, plugin, fitted } = encoding;
  // A plugin's encoder may share its name with a built-in one, which must not stand in for it.
  if (plugin !== null && registry.owner("encoders", name) === null)
    throw missingPlugin(file, "encoder", name, plugin);
  let encoder: Encoder;
  try {
    encoder = encoderByName(name, registry.encoders);
  } catch {
    throw missingPlugin(file, "encoder", name, plugin);
  }
  return { encoder, fitted: encoder.restore(fitted.state, registry.encoders), keys };
}

/** Opens a saved model. It never loads code: what a plugin provided must be passed in again. */
export async function loadModel(
  source: string | URL | Uint8Array,
  options: { readonly plugins?: readonly Plugin[] | undefined } = {},
): Promise<Forecaster> {
  const path = source instanceof URL ? fileURLToPath(source) : source;
  const file = typeof path === "string" ? path : "The model";
  const bytes = typeof path === "string" ? await readBytes(path) : path;
  const saved = fromBytes<SavedForecaster>(bytes, file, ["automatic", "workflow"]);
  const registry = new Registry(options.plugins);
  const lacking = saved.needs.find(
    ({ model }) => !registry.models.some(({ name }) => name === model),
  );
  if (lacking) throw missingPlugin(file, "model", lacking.model, lacking.plugin);
  if (saved.kind === "workflow") {
    const { workflowProducer } = await import("./workflow/model.js");
    return createForecaster(saved, workflowProducer(saved, registry));
  }
  const model = registry.model(saved.model.name).restore(saved.model);
  return createForecaster(
    saved,
    quantileProducer(saved, {
      recipe: saved.recipe,
      model,
      encoding: restoreEncoding(saved, registry, file),
    }),
    { metrics: registry.metrics },
  );
}
