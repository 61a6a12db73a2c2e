// The automatic search's jobs on other machines.

import { encoderByName } from "@foretide/encoders";
import type { Model, ModelCallOptions } from "@foretide/models";
import { joined } from "@foretide/models/internal";
import type { Panel } from "@foretide/preprocess";
import { take } from "@foretide/preprocess/internal";
import type { Settings } from "../options.js";
import { type Prepared, type Recipe, withResolvedBound } from "../pipeline.js";
import { missingPlugin, Registry } from "../plugins.js";
import {
  type Cluster,
  connect,
  type RemoteExecutor,
  serve,
  type Work,
  type WorkerSetUp,
} from "./cluster.js";
import { type Job, type JobResult, localExecutor } from "./engine.js";
import type { Fold } from "./windows.js";
import { backtestWorker, type JobForecast } from "./worker.js";

type Kind = "models" | "metrics";

export interface BacktestShipment {
  readonly search: "automatic";
  readonly recipe: Recipe;
  readonly encoder: string | undefined;
  readonly backend: ModelCallOptions["backend"];
  /** What a worker must have, each with the plugin that brings it. */
  readonly needs: readonly (readonly [Kind, name: string, plugin: string | null])[];
}

/** `shard` is the first series and the end, among those of the fold. */
type RemoteJob = Job<Fold> & { readonly shard?: readonly [number, number] };

const [LEAST_SERIES, MOST_SHARDS] = [128, 64];

function shipmentOf(
  recipe: Recipe,
  { models, encoder, registry, forModels }: Settings,
): BacktestShipment {
  const named: [Kind, string][] = [
    ...models.map(({ name }): [Kind, string] => ["models", name]),
    ...models.flatMap(({ metrics = [] }) =>
      metrics.map(({ name }): [Kind, string] => ["metrics", name]),
    ),
  ];
  return {
    search: "automatic",
    recipe,
    encoder: encoder?.name,
    backend: forModels.backend,
    needs: named.map(([kind, name]) => [
      kind,
      name,
      kind === "models" ? registry.owner(kind, name) : null,
    ]),
  };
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
): Promise<RemoteExecutor<Fold, JobForecast>> {
  const remote = await connect<Fold, JobForecast>(cluster, panel, shipmentOf(recipe, settings));
  const send = (job: RemoteJob, signal: AbortSignal | undefined) => remote.run(job, signal);
  return {
    ...remote,
    async run(job, signal) {
      const series = panel.starts.filter((_, index) => panel.length(index) > job.fold.drop).length;
      const count = Math.min(Math.floor(series / LEAST_SERIES), MOST_SHARDS);
      const perSeries = settings.models.find(({ name }) => name === job.model)?.perSeries;
      if (count < 2 || !(typeof perSeries === "function" ? perSeries(panel) : perSeries))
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

export function openBacktests(
  panel: Panel,
  { recipe, backend, needs, ...shipped }: BacktestShipment,
  { plugins, threads }: WorkerSetUp,
): Work {
  const registry = new Registry(plugins);
  for (const [kind, name, plugin] of needs) {
    if (kind === "metrics") registry.metric(name);
    else if (!registry.models.some((model: Model) => model.name === name))
      throw missingPlugin("The worker", "model", name, plugin);
  }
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
  return serve<RemoteJob>(
    executor.run,
    ({ model, fold, shard }) =>
      `${JSON.stringify(model)} without the last ${fold.drop} steps${shard ? `, on series ${shard[0] + 1} to ${shard[1]}` : ""}`,
  );
}
