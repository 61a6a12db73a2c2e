// Laws that every network keeps, whatever its weights.

import { Table } from "@foretide/preprocess";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, test } from "vitest";
import { loadNetwork, TemporalFusionTransformer } from "../src/deep/index.js";
import { registerNative } from "../src/deep/native/backend.js";
import { attend, attendInBlocks } from "../src/deep/ops/attention.js";
import { Pass } from "../src/deep/pass.js";
import { stctn, tft, transformer } from "../src/index.js";
import { datasetOf, largestGap, NAMES, networkOf, shops } from "./network-support.js";

registerNative();
tf.env().set("IS_TEST", true);

const dataset = await datasetOf(shops(undefined, { length: 12 }), {
  minEncoderLength: 0,
  minPredictionLength: 1,
  windowPer: "origin",
});
const [batch] = dataset.batches({ batchSize: 24, shuffle: true });

function run({ engine }, work, backend = "foretide", seed = undefined) {
  tf.setBackend(backend);
  let result = [];
  tf.tidy(() => {
    const tensors = engine.weights.values.map((values) => tf.tensor(values));
    result = work(new Pass(engine.weights, tensors, seed), engine.objectivesFor(dataset));
  });
  return result;
}

/** Each sample's real steps, each with its outputs. */
function bySample(output, { decoderLengths }) {
  return output.arraySync().map((steps, sample) => steps.slice(0, decoderLengths[sample]));
}
const taught = (network, given) =>
  run(network, (pass, objectives) =>
    bySample(network.engine.taught(pass, given, objectives)[0], given),
  );
const forecast = (network, given) =>
  run(network, (pass, objectives) =>
    bySample(network.engine.forecast(pass, given, objectives).outputs[0], given),
  );

const withTargets = (change) => ({
  ...batch,
  targets: batch.targets.map((own) => ({ ...own, decoder: own.decoder.map(change) })),
});

const VARIANTS = [
  ...NAMES.map((name) => [name, name === "tft" ? {} : { layers: 2 }]),
  ["tft", { attentionLayers: 3, lstmLayers: 2, decoderStartTokens: 2, orderedQuantiles: true }],
  ["tft", { attentionLayers: 2, causalAttention: false, shareSingleVariableNetworks: true }],
  ["conv-transformer", { weighted: false, state: false, kernelSizes: [2, 4] }],
  ["stctn", { spatialKernelSize: 2, shuffles: 3 }],
];

test("the batch is ragged, down to no history", () => {
  expect([Math.min(...batch.encoderLengths), Math.max(...batch.encoderLengths)]).toEqual([0, 6]);
  expect(new Set(batch.decoderLengths).size).toBe(3);
});

describe.each(VARIANTS)("%s %j", (name, options) => {
  const network = networkOf(name, dataset, options);

  test("pitfall 31: has the same loss and gradients in fused kernels as in plain operations", () => {
    const [fused, plain] = ["foretide", "cpu"].map((backend) =>
      run(
        network,
        (pass, objectives) => {
          const { value, grads } = tf
            .engine()
            .gradients(() => network.engine.trainingLoss(pass, batch, objectives), pass.tensors);
          return [value, ...grads].flatMap((tensor) => [...tensor.dataSync()]);
        },
        backend,
        5,
      ),
    );
    expect(largestGap(fused, plain)).toBeLessThan(1e-4);
    expect(fused.filter(Boolean).length).toBeGreaterThan(0.7 * fused.length);
  });

  test("reads no target of the step that it forecasts, or of a later one", () => {
    const changed = withTargets((y, at) => (at % 3 === 0 ? y : y + 50));
    expect(
      forecast(
        network,
        withTargets((y) => y + 50),
      ),
    ).toEqual(forecast(network, batch));
    const firstTwo = (given) => taught(network, given).map((steps) => steps.slice(0, 2));
    expect(firstTwo(changed)).toEqual(firstTwo(batch));
  });

  test("is not moved by what the padding holds, or by the rest of its batch", () => {
    const littered = (part, lengths) => {
      const litter = (values, value) =>
        values.map((own, at) => {
          const row = Math.floor((at * batch.size * part.steps) / values.length);
          return row % part.steps < lengths[Math.floor(row / part.steps)] ? own : value;
        });
      return { ...part, reals: litter(part.reals, 99), codes: litter(part.codes, 1) };
    };
    const dirty = {
      ...batch,
      encoder: littered(batch.encoder, batch.encoderLengths),
      decoder: littered(batch.decoder, batch.decoderLengths),
    };
    const together = forecast(network, batch);
    expect(largestGap(forecast(network, dirty).flat(2), together.flat(2))).toBeLessThan(1e-5);
    const alone = [...dataset.batches({ batchSize: 1, shuffle: true, steps: batch.size })].flatMap(
      (one) => forecast(network, one),
    );
    expect(largestGap(alone.flat(2), together.flat(2))).toBeLessThan(1e-4);
  });

  test("decodes step by step as it would in one pass that is given its own forecasts", () => {
    const stepwise = forecast(network, batch);
    const { scale } = batch.targets[0];
    const fed = withTargets((_, at) => {
      const sample = Math.floor(at / 3);
      return (
        scale[2 * sample] + scale[2 * sample + 1] * (stepwise[sample][at % 3]?.[3] ?? Number.NaN)
      );
    });
    expect(largestGap(taught(network, fed).flat(2), stepwise.flat(2))).toBeLessThan(1e-4);
  });

  test("forecasts the same once saved and loaded", async () => {
    const loaded = await loadNetwork(network.toBytes());
    expect((await loaded.predict(dataset)).toRows()).toEqual(
      (await network.predict(dataset)).toRows(),
    );
  });
});

test("ordered quantiles never cross, in whatever order their levels come", () => {
  const network = networkOf("transformer", dataset, {
    loss: "QuantileLoss(quantiles=[0.9, 0.1, 0.6, 0.3])",
  });
  for (const [q90, q10, q60, q30] of forecast(network, batch).flat())
    expect([q10 < q30, q30 < q60, q60 < q90]).toEqual([true, true, true]);
});

test("attention in blocks equals attention within each block alone", () => {
  const x = tf.randomNormal([1, 6, 4], 0, 1, "float32", 1);
  const options = (steps) => ({ heads: 2, visible: new Float32Array(steps).fill(1) });
  const apart = tf
    .split(x, 3, 1)
    .map((part) => attend({ queries: part, keys: part, values: part }, options(2)).output);
  const blocked = attendInBlocks({ queries: x, keys: x, values: x }, options(6), 3);
  expect(blocked.dataSync()).toEqual(tf.concat(apart, 1).dataSync());
});

describe("the TFT", () => {
  test("pitfall 32: with 256 units it is built and loaded without running a kernel", async () => {
    const { kernels } = await tf.profile(() =>
      loadNetwork(networkOf("tft", dataset, { hiddenSize: 256 }).toBytes()).then(() => 0),
    );
    expect(kernels).toEqual([]);
  });

  test("works with no statics, no decoder variables, and columns named like members", async () => {
    const rows = shops()
      .toRows()
      .map(({ shop, t, y, price, day }) =>
        JSON.parse(
          JSON.stringify({ shop, t, y, constructor: price, a: day }).replace('"a"', '"__proto__"'),
        ),
      );
    const bare = await datasetOf(Table.fromRows(rows), {
      staticCategoricals: [],
      staticReals: [],
      timeVaryingKnownCategoricals: [],
      timeVaryingKnownReals: [],
      timeVaryingUnknownReals: ["constructor"],
      timeVaryingUnknownCategoricals: ["__proto__"],
    });
    const network = networkOf("tft", bare);
    await network.train(bare, { maxEpochs: 1 });
    const { importances } = await (await loadNetwork(network.toBytes())).interpret(bare);
    expect(importances.toColumns()).toMatchObject({
      role: ["history", "history"],
      variable: ["__proto__", "constructor"],
    });
  });

  test("keeps from the encoder the known variables that are not allowed there", async () => {
    const { importances } = await networkOf("tft", dataset, {
      allowedEncoderKnownVariableNames: ["price"],
    }).interpret(dataset);
    expect(
      importances.toRows().flatMap(({ role, variable }) => (role === "history" ? variable : [])),
    ).toEqual(["price", "y", "visits"]);
  });

  test("merges given embedding sizes with the usual ones, and caps them at its width", () => {
    const { tables } = networkOf("tft", dataset, { embeddingSizes: { shop: 50 } }).engine;
    expect([tables.get("shop").shape, tables.get("day").shape]).toEqual([
      [6, 8],
      [3, 3],
    ]);
  });

  test("interprets: shares sum to 1, and each reduction follows from the windows' own", async () => {
    const network = networkOf("tft", dataset);
    const [none, sum, mean, steps] = await Promise.all(
      ["none", "sum", "mean", "steps"].map((reduction) =>
        network.interpret(dataset, { reduction }),
      ),
    );
    const total = (table, column, keep) =>
      table.toRows().reduce((all, row) => all + (keep(row) ? (row[column] ?? 0) : 0), 0);
    const price = ({ role, variable }) => role === "future" && variable === "price";
    expect(total(mean.importances, "importance", () => true)).toBeCloseTo(3, 5);
    expect(total(sum.importances, "importance", price)).toBeCloseTo(
      total(none.importances, "importance", price),
      5,
    );
    expect(total(mean.importances, "importance", price) * dataset.length).toBeCloseTo(
      total(sum.importances, "importance", price),
      5,
    );
    // Of each shop's 12 origins, the first has no history, and the last 6 have all of it.
    expect(total(none.attention, "attention", () => true)).toBeCloseTo(6 * 11, 4);
    expect(total(mean.attention, "attention", ({ offset }) => offset === -6) * 36).toBeCloseTo(
      total(sum.attention, "attention", ({ offset }) => offset === -6),
      5,
    );
    expect(mean.lengths.toColumns().windows).toEqual([6, 6, 6, 6, 6, 6, 36, 6, 6, 60]);
    // The step at time 0 is in the history of origins 1 to 6.
    expect(
      total(
        steps.importances,
        "importance",
        ({ role, t, shop }) => role === "history" && t === 0 && shop === "s0",
      ),
    ).toBeCloseTo(6, 5);
  });
});

test.each([
  [
    () => networkOf("transformer", dataset, { attentionHeadSize: 3 }),
    /attentionHeadSize, 3, must divide hiddenSize, 8. Use one of 1, 2, 4, 8 heads, or a hiddenSize of 9/,
  ],
  [() => tft({ hiddenSize: 4, attentionHeadSize: 5 }), /must be at most hiddenSize/],
  [() => transformer({ hiddenSize: 10 }), /must divide hiddenSize/],
  [
    () => stctn({ blocks: 2 }),
    /blocks is an option of sparse-transformer, sparse-weighted-transformer only/,
  ],
  [
    () => networkOf("sparse-transformer", dataset, { blocks: 4 }),
    /must divide the history of 6 steps. Use one of 1, 2, 3, 6/,
  ],
  [() => networkOf("transformer", dataset, { decoderLags: 7 }), /more than the history of 6 steps/],
  [
    () => networkOf("tft", dataset, { monotoneConstraints: { visits: 1 } }),
    /"visits", which is not a known real variable. Choose from "price", "noise"/,
  ],
  [() => networkOf("tft", dataset, { loss: "IntervalCoverage" }), /has no gradient/],
  [() => networkOf("tft", dataset, { outputSize: 2 }), /needs an outputSize of 7/],
  [() => new TemporalFusionTransformer({ hiddenSize: 4096 }), /Lower its hiddenSize/],
  [() => tft({ hidenSize: 8 }), /there is no option "hidenSize"/],
])("refuses %s", (make, message) => {
  expect(make).toThrow(message);
});

test("refuses a dataset with other columns or labels", async () => {
  const network = networkOf("tft", dataset);
  const options = { minEncoderLength: 0 };
  await expect(
    network.predict(await datasetOf(shops(), { ...options, timeVaryingKnownReals: [] })),
  ).rejects.toThrow(/its xReals are/);
  await expect(
    network.predict(await datasetOf(shops(undefined, { series: 7 }), options)),
  ).rejects.toThrow(/the labels of "shop" differ/);
});
