// Trains each network on both backends, opens each saved file on the other, and compares.
// It runs in a folder that has the real tfjs-node-gpu; see check.js.

import assert from "node:assert/strict";
import {
  describeBackends,
  loadNetwork,
  TemporalFusionTransformer,
  TimeSeriesDataset,
  Transformer,
} from "@foretide/models/deep";
import { Table } from "@foretide/preprocess";
import * as tf from "@tensorflow/tfjs-core";

const BACKENDS = ["tensorflow", "native"];
/** Of the largest value. Rounding builds up over the steps of training, so that gets more room. */
const TOLERANCE = { forecasts: 1e-4, importances: 1e-4, losses: 1e-2 };

const rows = Array.from({ length: 6 }, (_, shop) =>
  Array.from({ length: 50 + 4 * shop }, (_, time) => {
    const price = 2 + Math.sin(time * time + shop);
    const units = 20 + 5 * shop + 4 * (time % 4) - 3 * price;
    const [holiday, event] = [time % 9, time % 5].map((rest) => (rest === 0 ? "yes" : "no"));
    return { shop: `s${shop}`, size: shop % 3, time, price, holiday, event, units };
  }),
).flat();
const table = Table.fromRows(rows);
const ROLES = {
  timeIdx: "time",
  target: "units",
  groupIds: ["shop"],
  staticCategoricals: ["shop"],
  staticReals: ["size"],
  timeVaryingKnownReals: ["price"],
  timeVaryingKnownCategoricals: ["special"],
  variableGroups: { special: ["holiday", "event"] },
  timeVaryingUnknownReals: ["units"],
  maxEncoderLength: 12,
  maxPredictionLength: 4,
};
const even = await TimeSeriesDataset.fromTable(table, ROLES);
const ragged = await TimeSeriesDataset.fromTable(table, {
  ...ROLES,
  minEncoderLength: 4,
  minPredictionLength: 1,
});

const tft = (options) => () => TemporalFusionTransformer.fromDataset(ragged, options);
const CASES = [
  ["tft", ragged, tft({})],
  [
    "tft, stacked and monotone",
    ragged,
    tft({
      lstmLayers: 2,
      attentionLayers: 2,
      causalAttention: false,
      shareSingleVariableNetworks: true,
      decoderStartTokens: 2,
      monotoneConstraints: { price: -1 },
    }),
  ],
  ["tft, sgd", ragged, tft({}), { optimizer: "sgd" }],
  // RMSProp's first steps are large, and at the usual rate the two runs drift apart.
  [
    "tft, tf.train.rmsprop",
    ragged,
    tft({}),
    { optimizer: (rate) => tf.train.rmsprop(rate), learningRate: 1e-4 },
  ],
  ...[
    "transformer",
    "weighted-transformer",
    "sparse-transformer",
    "sparse-weighted-transformer",
    "conv-transformer",
    "stctn",
    "sage",
  ].map((name) => [name, even, () => Transformer.fromDataset(name, even)]),
];

const numbersOf = (result, wanted) =>
  result.columns.filter(({ name }) => wanted.test(name)).flatMap(({ values }) => [...values]);

function difference([a, b]) {
  assert.equal(a.length, b.length);
  const largest = (values) => values.reduce((top, value) => Math.max(top, Math.abs(value)), 0);
  return largest(a.map((value, at) => value - b[at])) / largest(a);
}

async function onEach(work) {
  const results = [];
  for (const backend of BACKENDS) results.push(await work(backend));
  return results;
}

/** Those of TensorFlow.js, and those that libtensorflow holds. */
const liveTensors = () => [
  tf.memory().numTensors,
  tf.findBackend("tensorflow")?.binding.getNumOfTensors() ?? 0,
];

async function compare(dataset, create, options) {
  const before = liveTensors();
  const trained = await onEach(async (backend) => {
    const network = create();
    const settings = { maxEpochs: 3, learningRate: 0.005, gradientClip: 1, ...options, backend };
    const result = await network.train(dataset, settings);
    const losses = result.history.map(({ trainingLoss }) => trainingLoss);
    assert.equal(result.backend, backend);
    assert(losses.at(-1) < losses[0], `the loss did not fall on ${backend}: ${losses}`);

    const reopened = await loadNetwork(network.toBytes());
    const across = (read) => onEach((on) => read(on === backend ? network : reopened, on));
    const forecasts = await across(async (model, backend) =>
      numbersOf(await model.predict(dataset, { backend }), /^(forecast|q0\.\d+)$/),
    );
    const importances = await across(async (model, backend) =>
      numbersOf((await model.interpret(dataset, { backend })).importances, /^importance$/),
    );
    return { losses, forecasts, importances };
  });
  assert.deepEqual(liveTensors(), before, "tensors were left behind");
  const worst = (name) => Math.max(...trained.map((result) => difference(result[name])));
  return {
    forecasts: worst("forecasts"),
    // Networks without variable selection have none.
    ...(trained[0].importances[0].length > 0 && { importances: worst("importances") }),
    losses: difference(trained.map(({ losses }) => losses)),
  };
}

const { versions, gpu, problem } = (await describeBackends()).backends[1];
assert.ifError(problem);
console.log(
  `Node ${process.versions.node}, libtensorflow ${versions.libtensorflow}, ${gpu ? "GPU" : "CPU"}`,
);
for (const [name, ...rest] of CASES) {
  try {
    const found = Object.entries(await compare(...rest));
    const shown = found.map(([what, size]) => `${what} ${size.toExponential(1)}`);
    console.log(`  ${name.padEnd(29)}${shown.join("  ")}`);
    for (const [what, size] of found) assert(size <= TOLERANCE[what], `the ${what} differ`);
  } catch (error) {
    console.error(`${name}:`, error);
    process.exitCode = 1;
  }
}
