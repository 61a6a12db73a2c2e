import type { Panel } from "@foretide/preprocess";
import type { Settings } from "../options.js";
import type { Recipe } from "../pipeline.js";
import { type Executor, localExecutor } from "./engine.js";
import { remoteExecutor } from "./remote.js";
import type { Fold } from "./windows.js";
import { backtestWorker, type JobForecast } from "./worker.js";

/** Runs `work` with an executor of backtests: here or on the cluster, and behind the journal. */
export async function withExecutor<T>(
  panel: Panel,
  recipe: Recipe,
  settings: Settings,
  work: (executor: Executor<Fold, JobForecast>) => Promise<T>,
): Promise<T> {
  const { cluster, journal, models, registry, encoder, forModels, run } = settings;
  const remote = cluster && (await remoteExecutor(cluster, panel, recipe, settings));
  try {
    const worker = backtestWorker(
      panel,
      [...models, ...registry.models],
      recipe,
      encoder?.encoder,
      forModels,
    );
    const subject = [panel.with({ warnings: [] }), recipe, encoder, forModels.backend];
    return await work(journal.around(remote ?? localExecutor(worker, run), subject));
  } finally {
    await remote?.close();
  }
}
