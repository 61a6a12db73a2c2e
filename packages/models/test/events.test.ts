import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readTable, Table } from "@foretide/preprocess";
import { windowEvents } from "@foretide/preprocess/events";
import * as tf from "@tensorflow/tfjs-core";
import { layers, regularizers } from "@tensorflow/tfjs-layers";
import { describe, expect, test } from "vitest";
import { randomFrom } from "../src/deep/random.js";
import { Runtime } from "../src/deep/runtime.js";
import { layerCall } from "../src/events/fused-layer.js";
import { loadEventModel, trainEvents } from "../src/events/index.js";

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

/** The next level is set by the drug given now, and an alarm follows a high level. */
function records(entities, seed = 0) {
  const random = randomFrom(seed);
  return Array.from({ length: entities }, (_, id) => {
    let [level, alarm] = [50, 0];
    return Array.from({ length: 6 + (id % 5) }, (_, t) => {
      const drug = Math.floor(random() * 4);
      const row = { id, t, level, alarm, drug: `drug ${drug}` };
      [level, alarm] = [30 + 20 * drug, Number(level > 60)];
      return row;
    });
  }).flat();
}

const windowsOf = (rows, options = {}) =>
  windowEvents({
    dt: 1,
    tables: [
      { name: "t", data: Table.fromRows(rows), id: "id", time: "t", columns: { drug: "hdc" } },
    ],
    ...options,
  });
const QUICK = { labels: ["t/avg_level"], offsets: [1], hiddenSize: 12, learningRate: 0.02 };
const train = async (options, rows = records(60)) =>
  trainEvents(await windowsOf(rows), { ...QUICK, maxEpochs: 2, ...options });
const testScores = ({ predictions }) =>
  predictions.summary.scores.filter(({ partition }) => partition === "test");
const valuesOf = (predictions) => predictions.toTable().toColumns().prediction;
const stack = (lstm = {}) => [
  layers.dense({ units: 12, activation: "tanh", kernelRegularizer: regularizers.l2({ l2: 1e-5 }) }),
  layers.lstm({ units: 8, returnSequences: true, ...lstm }),
  layers.lstm({ units: 8, returnSequences: true }),
];

describe("the default network", () => {
  test("learns a level from a bag, and a share through a sigmoid", async () => {
    const labels = ["t/avg_level", "t/avg_alarm"];
    const run = await train({ labels, maxEpochs: 30, batchSize: 8, dropout: 0, maxSteps: 5 });
    expect(testScores(run).map(({ label }) => label)).toEqual(labels);
    for (const { model, lastValue } of testScores(run))
      expect(model.mae).toBeLessThan(0.3 * lastValue.mae);
    const shares = run.predictions.of(0, "t/avg_alarm").predicted.flat();
    expect(shares.every((share) => share > 0 && share < 1)).toBe(true);
  });

  test("scores, rows and an entity's predictions agree with a hand calculation", async () => {
    const rows = [70, 90, null, 60].map((level, t) => ({ id: "A", t, level, drug: "a" }));
    // The first weights carry the last value forward, and this rate leaves them so.
    const { predictions } = await train({ offsets: [1, 2], learningRate: 1e-30 }, rows);
    expect(predictions.of("A")).toMatchObject({
      times: [0, 1, 2, 3, 4, 5],
      actual: [70, 90, null, 60],
      predicted: [70, 90, 90, 60].map((last) => [last, last]),
    });
    expect(predictions.summary.scores).toMatchObject([
      { offset: 1, points: 2, lastValue: { mae: 25, rmse: Math.sqrt(650) }, model: { mae: 25 } },
      { offset: 2, points: 1, lastValue: { mae: 30 } },
    ]);
    expect(predictions.toTable().toRows()[3]).toEqual({
      id: "A",
      partition: "train",
      start: 1,
      label: "t/avg_level",
      offset: 2,
      time: 3,
      prediction: 90,
      actual: 60,
      last_value: 90,
    });
    expect(predictions.summary.warnings.map(({ code }) => code)).toEqual([
      "NO_VALIDATION",
      "NO_TEST",
    ]);
  });

  test("a constant stays that constant", async () => {
    const { predictions } = await train(
      {},
      records(20).map((row) => ({ ...row, level: 7 })),
    );
    expect(new Set(valuesOf(predictions))).toEqual(new Set([7]));
  });

  test("test entities move no weight", async () => {
    const rows = records(30);
    const changed = rows.map((row) => (row.id === 3 ? { ...row, level: 1e6, drug: "new" } : row));
    const bytesOf = async (own) => {
      const windows = await windowsOf(own, { partitions: { validation: [1, 2], test: [3] } });
      return (await trainEvents(windows, { ...QUICK, maxEpochs: 2 })).model.toBytes();
    };
    expect(Buffer.compare(await bytesOf(changed), await bytesOf(rows))).toBe(0);
  });

  test("stops when asked to", async () => {
    const stop = new AbortController();
    const options = { maxEpochs: 1000, signal: stop.signal, onEpoch: () => stop.abort() };
    await expect(train(options)).rejects.toMatchObject({ name: "AbortError" });
  });
});

describe.each([
  ["the default network", () => ({})],
  ["a user's stack", () => ({ layers: stack({ dropout: 0.1 }) })],
])("%s", (_, options) => {
  test("is repeatable, saves, loads, and leaves no tensor behind", async () => {
    const tensors = tf.memory().numTensors;
    const { model, predictions } = await train({ ...options(), threads: 1 });
    const again = await train({ ...options(), threads: 2 });
    expect(valuesOf(again.predictions)).toEqual(valuesOf(predictions));
    expect(valuesOf((await train({ ...options(), seed: 1 })).predictions)).not.toEqual(
      valuesOf(predictions),
    );
    const loaded = await loadEventModel(model.toBytes());
    expect(valuesOf(await loaded.predict({ t: Table.fromRows(records(60)) }))).toEqual(
      valuesOf(predictions),
    );
    expect(tf.memory().numTensors).toBe(tensors);
  });

  test("predicts a new entity alike whatever follows it or is beside it", async () => {
    const { model } = await train(options());
    const rows = records(5, 1).map((row) => ({
      ...row,
      drug: row.t === 1 ? "unheard of" : row.drug,
    }));
    const all = await model.predict({ t: Table.fromRows(rows) });
    const early = await model.predict({
      t: Table.fromRows(rows.filter(({ id, t }) => id === 2 && t < 3)),
    });
    expect(early.of(2).predicted.flat()).toEqual(
      all
        .of(2)
        .predicted.slice(0, 3)
        .map(([value]) => expect.closeTo(value, 3)),
    );
    expect(all.summary.warnings).toMatchObject([{ code: "NEW_CATEGORIES" }]);
  });
});

describe("a user's stack", () => {
  test("of dense, LSTM and LSTM layers learns", async () => {
    const run = await train({ layers: stack(), maxEpochs: 20, batchSize: 16 });
    const [{ model, lastValue }] = testScores(run);
    expect(run.predictions.summary.model).toBe("Dense, LSTM, LSTM");
    expect(model.mae).toBeLessThan(0.5 * lastValue.mae);
  });

  test("pitfall 32: may be JSON, and never draws an orthogonal matrix", async () => {
    const wide = [{ className: "GRU", config: { units: 4, returnSequences: true } }];
    const { model } = await train({ layers: wide, maxEpochs: 1 });
    const manifest = Buffer.from(model.toBytes()).toString("latin1");
    expect([manifest.includes("recurrentInitializer"), manifest.includes("Orthogonal")]).toEqual([
      true,
      false,
    ]);
  });

  test.each([
    ["lstm", { recurrentActivation: "hardSigmoid", returnSequences: true }],
    ["lstm", { recurrentActivation: "sigmoid", returnSequences: true }],
    ["dense", { activation: "softplus" }],
    ["dense", { useBias: false }],
  ])("a fast %s layer with %j gives what tfjs-layers does", async (kind, config) => {
    const layer = layers[kind]({ units: 5, recurrentInitializer: "glorotUniform", ...config });
    await Runtime.use({ backend: "native" }, async (runtime) =>
      runtime.run(() => {
        // Inputs this large push hard gates to both of their ends.
        const x = tf.randomNormal([3, 7, 4], 0, 4, "float32", 1);
        layer.apply(x);
        const variables = layer.weights.map((weight) => weight.read());
        const [ours, theirs] = [layerCall(layer), (own) => layer.apply(own)].map((call) => {
          const { value, grads } = tf.variableGrads(
            () => tf.sum(tf.sin(call(x, false))),
            variables,
          );
          return [value, ...Object.values(grads)].flatMap((tensor) => [...tensor.dataSync()]);
        });
        expect(ours).toEqual(theirs.map((value) => expect.closeTo(value, 3)));
        layer.dispose();
      }),
    );
  });

  test("takes batches of any size and length", async () => {
    const wrapped = layers.timeDistributed({ layer: layers.dense({ units: 2 }) });
    const { predictions } = await train({ layers: [wrapped] });
    expect(valuesOf(predictions).every(Number.isFinite)).toBe(true);
  });

  const recurrent = () => layers.lstm({ units: 2, returnSequences: true });
  test.each([
    [() => layers.lstm({ units: 2 }), /layer 2, "LSTM", does not give one vector per window/],
    [() => layers.bidirectional({ layer: recurrent() }), /reads later windows/],
    [() => layers.conv1d({ filters: 2, kernelSize: 3, padding: "same" }), /reads later windows/],
    [() => layers.dense({ units: 2, kernelConstraint: "nonNeg" }), /kernelConstraint/],
    [() => layers.masking(), /cannot learn from/],
    [() => ({ className: "constructor" }), /no known kind/],
    [() => ({ className: "Dense", config: { units: -1 } }), /is not valid/],
  ])("refuses %s", async (layer, expected) => {
    const tensors = tf.memory().numTensors;
    await expect(train({ layers: [recurrent(), layer()] })).rejects.toThrow(expected);
    expect(tf.memory().numTensors).toBe(tensors);
  });
});

test.each([
  [{ labels: ["level"] }, /no feature "level".*"t\/avg_level"/],
  [{ labels: ["t/bag_drug"] }, /bag of tokens/],
  [{ offsets: [0] }, /offsets must be 1 or more/],
  [{ offsets: [10] }, /at offset 10.*nothing to learn/],
  [{ heads: { "t/avg_level": "sigmoid" } }, /within 0 and 1/],
  [{ heads: { other: "linear" } }, /not among the labels/],
])("refuses %j", async (options, expected) => {
  await expect(train(options)).rejects.toThrow(expected);
});

test.each(["v1-events", "v1-events-layers"])("%s opens, and predicts as it did", async (name) => {
  const model = await loadEventModel(fixture(`${name}.foretide`));
  const tables = {
    log: fixture("v1-events-log.csv"),
    unit: await readTable(fixture("v1-events-unit.csv")),
  };
  const expected = JSON.parse(readFileSync(fixture(`${name}.json`), "utf8"));
  expect(valuesOf(await model.predict(tables))).toEqual(
    expected.map((value) => expect.closeTo(value, 3)),
  );
  await expect(model.predict({ log: tables.log })).rejects.toThrow(/needs the table "unit"/);
});
