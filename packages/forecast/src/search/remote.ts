// A search's jobs on other machines. What travels is data in the model file's format, and never code.

import { encoderByName } from "@foretide/encoders";
import type { Model, ModelCallOptions } from "@foretide/models";
import { fromBytes, joined, toBytes } from "@foretide/models/internal";
import { type Column, type Panel, Table } from "@foretide/preprocess";
import { PanelClass, take } from "@foretide/preprocess/internal";
import type { Settings } from "../options.js";
import { type Prepared, type Recipe, withResolvedBound } from "../pipeline.js";
import { missingPlugin, type Plugin, Registry } from "../plugins.js";
import { type Executor, type Job, type JobResult, localExecutor } from "./engine.js";
import type { Fold } from "./windows.js";
import { backtestWorker, type JobForecast } from "./worker.js";

/** Machines that run jobs. `redisCluster` in `@foretide/cluster` makes one. */
export interface Cluster {
  open(data: Uint8Array): Promise<ClusterSearch>;
}

export interface ClusterSearch {
  run(job: string, signal: AbortSignal | undefined): Promise<Uint8Array>;
  close(): Promise<void>;
}

type Kind = "models" | "metrics";

interface Shipment {
  readonly kind: "search";
  readonly panel: Omit<ConstructorParameters<typeof PanelClass>[0], "keys"> & {
    readonly keys: readonly Column[];
  };
  readonly recipe: Recipe;
  readonly encoder: string | undefined;
  readonly backend: ModelCallOptions["backend"];
  /** What a worker must have, each with the plugin that brings it. */
  readonly needs: readonly (readonly [Kind, name: string, plugin: string | null])[];
}

/** `shard` is the first series and the end, among those of the fold. */
type RemoteJob = Job<Fold> & { readonly shard?: readonly [number, number] };

interface Reply {
  readonly kind: "job";
  readonly result: JobResult<JobForecast>;
}

/** More than a round has, so that the workers set the pace. */
const IN_FLIGHT = 256;
const [LEAST_SERIES, MOST_SHARDS] = [128, 64];

function ship(
  panel: Panel,
  recipe: Recipe,
  { models, encoder, registry, forModels }: Settings,
): Uint8Array {
  const named: [Kind, string][] = [
    ...models.map(({ name }): [Kind, string] => ["models", name]),
    ...models.flatMap(({ metrics = [] }) =>
      metrics.map(({ name }): [Kind, string] => ["metrics", name]),
    ),
  ];
  const shipment: Shipment = {
    kind: "search",
    panel: { ...panel, keys: panel.keys.columns },
    recipe,
    encoder: encoder?.name,
    backend: forModels.backend,
    needs: named.map(([kind, name]) => [
      kind,
      name,
      kind === "models" ? registry.owner(kind, name) : null,
    ]),
  };
  return toBytes(shipment);
}

function joinShards(
  results: readonly JobResult<JobForecast>[],
): JobResult<JobForecast> | undefined {
  const outputs = results.flatMap((result) => ("output" in result ? result.output : []));
  if (outputs.length < results.length) return undefined;
  const all = (part: "values" | "bounds" | "scales"): Float64Array =>
    joined(outputs.map((output) => output[part]));
  return {
    output: {
      values: all("values"),
      bounds: all("bounds"),
      scales: all("scales"),
      failures: outputs.flatMap(({ failures }) => failures),
    },
    seconds: results.reduce((total, { seconds }) => total + seconds, 0),
  };
}

export async function remoteExecutor(
  cluster: Cluster,
  panel: Panel,
  recipe: Recipe,
  settings: Settings,
): Promise<Executor<Fold, JobForecast> & Pick<ClusterSearch, "close">> {
  const search = await cluster.open(ship(panel, recipe, settings));
  const send = async (
    job: RemoteJob,
    signal: AbortSignal | undefined,
  ): Promise<JobResult<JobForecast>> =>
    fromBytes<Reply>(await search.run(JSON.stringify(job), signal), "A worker's result", ["job"])
      .result;
  return {
    concurrency: IN_FLIGHT,
    close: () => search.close(),
    async run(job, signal) {
      const series = panel.starts.filter((_, index) => panel.length(index) > job.fold.drop).length;
      const count = Math.min(Math.floor(series / LEAST_SERIES), MOST_SHARDS);
      if (count < 2 || !settings.models.find(({ name }) => name === job.model)?.perSeries)
        return send(job, signal);
      const edge = (shard: number): number => Math.floor((shard * series) / count);
      const shards = Array.from({ length: count }, (_, at) =>
        send({ ...job, shard: [edge(at), edge(at + 1)] }, signal),
      );
      // One shard may fail whole where the panel would not.
      return joinShards(await Promise.all(shards)) ?? send(job, signal);
    },
  };
}

/** One search's data, ready for its jobs. */
export interface Work {
  describe(job: string): string;
  run(job: string, signal: AbortSignal): Promise<Uint8Array>;
}

function shardOf(prepared: Prepared, [first, end]: readonly [number, number]): Prepared {
  const series = Array.from({ length: end - first }, (_, at) => first + at);
  const { panel, learned, scales } = prepared;
  return {
    ...prepared,
    panel: panel.select(series),
    learned: learned.select(series),
    scales: take(scales, series),
    shared: new Map(),
  };
}

export function openWork(
  bytes: Uint8Array,
  { plugins, threads }: { plugins?: readonly Plugin[] | undefined; threads?: number | undefined },
): Work {
  const { recipe, backend, needs, ...shipped } = fromBytes<Shipment>(bytes, "The search's data", [
    "search",
  ]);
  const registry = new Registry(plugins);
  for (const [kind, name, plugin] of needs) {
    if (kind === "metrics") registry.metric(name);
    else if (!registry.models.some((model: Model) => model.name === name))
      throw missingPlugin("The worker", "model", name, plugin);
  }
  const panel = new PanelClass({ ...shipped.panel, keys: new Table(shipped.panel.keys) });
  const encoder =
    shipped.encoder === undefined ? undefined : encoderByName(shipped.encoder, registry.encoders);
  const workerWith = (own: Recipe) =>
    backtestWorker(panel, registry.models, own, encoder, { backend, metrics: registry.metrics });
  const executor = localExecutor<Fold, Prepared, JobForecast>(
    {
      open: workerWith(recipe).open,
      // The bound follows from all series, not from a shard's.
      perform: (job: RemoteJob, prepared, run) =>
        workerWith(withResolvedBound(recipe, prepared.panel)).perform(
          job,
          job.shard ? shardOf(prepared, job.shard) : prepared,
          run,
        ),
    },
    { threads },
  );
  return {
    describe(text) {
      const { model, fold, shard } = JSON.parse(text) as RemoteJob;
      return `${JSON.stringify(model)} without the last ${fold.drop} steps${shard ? `, on series ${shard[0] + 1} to ${shard[1]}` : ""}`;
    },
    async run(text, signal) {
      const job = JSON.parse(text) as RemoteJob;
      // These change no result, and a job must not choose where a worker writes.
      const { logDir, checkpointDir, ...options } = job.options;
      const reply: Reply = { kind: "job", result: await executor.run({ ...job, options }, signal) };
      return toBytes(reply);
    },
  };
}
