// What a network does with a panel when it is told nothing. Chosen on validation windows.

import type { Metric } from "@foretide/metrics";
import type { Panel } from "@foretide/preprocess";
import type { ModelContext } from "../../contract.js";
import type { TimeSeriesDataset } from "../dataset/dataset.js";
import type { PanelDatasetOptions } from "../dataset/options.js";
import type { NetworkName } from "../engine.js";
import type { AutoOptions } from "./options.js";

const LONGEST_HISTORY = 256;

function historyFor(panel: Panel, { horizon, season }: ModelContext): number {
  const lengths = panel.starts.map((_, series) => panel.length(series)).sort();
  const typical = lengths[Math.floor(lengths.length / 2)] ?? 1;
  const wanted = Math.min(Math.max(2 * season, 2 * horizon, 12), LONGEST_HISTORY);
  // An even length divides into blocks.
  return 2 * Math.max(Math.ceil(Math.min(wanted, typical - 1) / 2), 1);
}

export function datasetOptions(
  name: NetworkName,
  panel: Panel,
  loss: Metric,
  options: AutoOptions,
  context: ModelContext,
): PanelDatasetOptions {
  const { horizon, season, threads, signal } = context;
  const history = options.maxEncoderLength ?? historyFor(panel, context);
  return {
    maxEncoderLength: history,
    minEncoderLength: Math.ceil(history / 4),
    maxPredictionLength: horizon,
    minPredictionLength: 1,
    scaling: "window",
    clip: false,
    seasons: season > 1 ? [season] : [],
    addRelativeTimeIdx: true,
    addLogScale: true,
    ...options.dataset,
    threads,
    signal,
  };
}

export function stepsFor(
  name: NetworkName,
  dataset: TimeSeriesDataset,
  batchSize: number,
  effort: number,
): number {
  return Math.ceil(1000 * effort);
}
