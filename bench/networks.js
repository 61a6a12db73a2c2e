// Training steps of networks: building a batch, both passes, clipping and Adam.

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { GroupNormalizer } from "@foretide/encoders";
import { TemporalFusionTransformer, TimeSeriesDataset, Transformer } from "@foretide/models/deep";
import { Table, toCsv } from "@foretide/preprocess";
import { requireClose, runApart } from "./measure.js";
import { noiseFrom } from "./noise.js";
import { runPeer } from "./python.js";

const numbered = (name, count) => Array.from({ length: count }, (_, at) => `${name}${at}`);
const flags = numbered("labelDay", 12);
const common = { timeIdx: "t", target: "y" };

export const SHAPES = {
  /** The variables of pytorch-forecasting's Stallion tutorial. */
  small: {
    series: 350,
    length: 60,
    batchSize: 128,
    steps: 300,
    peerSteps: 30,
    quantiles: [0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.98],
    network: { hiddenSize: 16, attentionHeadSize: 2, hiddenContinuousSize: 8, dropout: 0.1 },
    dataset: {
      ...common,
      groupIds: ["labelShop", "labelItem"],
      maxEncoderLength: 24,
      maxPredictionLength: 6,
      staticCategoricals: ["labelShop", "labelItem"],
      staticReals: numbered("static", 2),
      timeVaryingKnownCategoricals: ["days", "labelMonth"],
      variableGroups: { days: flags },
      timeVaryingKnownReals: numbered("known", 3),
      timeVaryingUnknownReals: ["y", ...numbered("past", 6)],
      addRelativeTimeIdx: true,
      addTargetScales: true,
    },
  },
  /** The electricity task of the TFT's paper. */
  large: {
    series: 369,
    length: 220,
    batchSize: 64,
    steps: 24,
    peerSteps: 6,
    quantiles: [0.1, 0.5, 0.9],
    network: { hiddenSize: 160, attentionHeadSize: 4, hiddenContinuousSize: 8, dropout: 0.1 },
    dataset: {
      ...common,
      groupIds: ["labelMeter"],
      maxEncoderLength: 168,
      maxPredictionLength: 24,
      staticCategoricals: ["labelMeter"],
      timeVaryingKnownReals: numbered("known", 3),
      timeVaryingUnknownReals: ["y"],
    },
  },
};

export function madeUp({ series, length }) {
  const noise = noiseFrom(1);
  const rows = Array.from({ length: series * length }, (_, row) => {
    const [index, t] = [Math.floor(row / length), row % length];
    const changing = [...numbered("known", 3), ...numbered("past", 6)];
    return {
      t,
      y: (1 + (index % 7)) * (3 + Math.sin(t / 2) + noise()),
      labelMeter: `m${index}`,
      labelShop: `s${index % 58}`,
      labelItem: `i${Math.floor(index / 58) * 4 + (index % 4)}`,
      labelMonth: `m${t % 12}`,
      ...Object.fromEntries(flags.map((name, at) => [name, t % 12 === at ? name : "none"])),
      static0: index % 11,
      static1: index % 13,
      ...Object.fromEntries(changing.map((name) => [name, noise()])),
    };
  });
  return Table.fromRows(rows);
}

const median = (times) =>
  times.slice(Math.floor(times.length / 3)).sort((a, b) => a - b)[Math.floor(times.length / 3)];

/** The median, after a third of the steps have warmed it up. */
export async function secondsPerStep(network, dataset, { batchSize, steps }) {
  const [times, stop] = [[], new AbortController()];
  let last = performance.now();
  const onProgress = () => {
    const now = performance.now();
    if (times.push((now - last) / 1000) === steps) stop.abort();
    last = now;
  };
  await network
    .train(dataset, {
      batchSize,
      gradientClip: 0.1,
      backend: "native",
      onProgress,
      signal: stop.signal,
    })
    .catch((error) => stop.signal.aborted || Promise.reject(error));
  return median(times);
}

export async function tftOf(shape, table) {
  const targetNormalizer = new GroupNormalizer({ groups: shape.dataset.groupIds });
  const dataset = await TimeSeriesDataset.fromTable(table, { ...shape.dataset, targetNormalizer });
  const loss = `QuantileLoss(quantiles=[${shape.quantiles}])`;
  return [TemporalFusionTransformer.fromDataset(dataset, { ...shape.network, loss }), dataset];
}

export async function measure({ name, shape }) {
  const [network, dataset] =
    name === "tft" ? await tftOf(shape, madeUp(shape)) : await transformerOf(name, shape);
  const seconds = await secondsPerStep(network, dataset, shape);
  return { seconds, parameters: network.parameterCount, windows: dataset.length };
}

async function compareTft(shape, cwd) {
  await writeFile(join(cwd, "data.csv"), toCsv(madeUp(shape)));
  const theirs = runPeer("tft.py", shape, cwd, "torch");
  const ours = runApart(import.meta.url, { name: "tft", shape }, cwd);
  const sizes = ({ parameters, windows }) => ({ parameters, windows });
  requireClose("sizes", sizes(ours), sizes(theirs), 0);
  const note = `${theirs.parameters} parameters on both sides; the peer did best with ${theirs.threads} threads and ${theirs.workers} loaders`;
  return { peer: "pytorch-forecasting", theirs, ours, work: { single: theirs.operations }, note };
}

const TRANSFORMER = { hiddenSize: 64, attentionHeadSize: 4, layers: 2 };

/** With numbers only: two statics, three known columns, and six past ones. */
async function transformerOf(name, { history, horizon }) {
  const dataset = await TimeSeriesDataset.fromTable(
    madeUp({ series: 16, length: history + 2 * horizon }),
    {
      ...common,
      groupIds: ["labelMeter"],
      maxEncoderLength: history,
      maxPredictionLength: horizon,
      staticReals: numbered("static", 2),
      timeVaryingKnownReals: numbered("known", 3),
      timeVaryingUnknownReals: ["y", ...numbered("past", 6)],
      scaling: "window",
    },
  );
  return [
    Transformer.fromDataset(name, dataset, { ...TRANSFORMER, loss: "RMSE", decoderLags: 12 }),
    dataset,
  ];
}

async function compareTransformer(cwd) {
  const shape = { history: 52, horizon: 13, batchSize: 64, steps: 90, peerSteps: 45 };
  const widths = { encoderWidth: 2 + 3 + 7, decoderWidth: 2 + 3 + 12 };
  const theirs = runPeer(
    "fmldk_transformer.py",
    { ...shape, ...TRANSFORMER, ...widths },
    cwd,
    "fmldk",
  );
  const ours = runApart(import.meta.url, { name: "transformer", shape }, cwd);
  const note = `${ours.parameters} parameters against ${theirs.parameters}`;
  return { peer: "fmldk", theirs, ours, note };
}

async function compareSparse(cwd) {
  const shape = { history: 1024, horizon: 24, batchSize: 8, steps: 15 };
  return {
    peer: "our dense transformer",
    theirs: runApart(import.meta.url, { name: "transformer", shape }, cwd),
    ours: runApart(import.meta.url, { name: "sparse-transformer", shape }, cwd),
    note: "a whole step, at 1,024 steps of history in 32 blocks",
  };
}

export const cases = {
  transformer: compareTransformer,
  "sparse-attention": compareSparse,
  "tft-small": (cwd) => compareTft(SHAPES.small, cwd),
  "tft-large": (cwd) => compareTft(SHAPES.large, cwd),
};
