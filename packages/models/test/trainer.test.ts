import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { defineMetric } from "@foretide/metrics";
import * as tf from "@tensorflow/tfjs-core";
import { afterAll, describe, expect, test } from "vitest";
import { loadNetwork } from "../src/deep/index.js";
import { steepest } from "../src/deep/train/find-rate.js";
import { fit } from "../src/deep/train/fit.js";
import { filled, Weights } from "../src/deep/weights.js";
import { datasetOf, largestGap, networkOf, shops } from "./network-support.js";

const folder = mkdtempSync(join(tmpdir(), "foretide-trainer-"));
afterAll(() => rmSync(folder, { recursive: true }));

const table = shops();
const training = await datasetOf(table, { holdOut: 6 });
const validation = await training.derive(table, { onlyLast: 6 });
const weightsOf = (network) => network.engine.weights.save().values;

/** Two weights that start at 1, with the loss (3a² + 4b²) / 2 and one batch an epoch. */
function bowl(validationLosses = undefined) {
  const weights = new Weights();
  weights.scope("bowl").parameter("w", [2], filled(1));
  weights.initialize(0);
  const losses = validationLosses?.values();
  return {
    weights,
    training: () => [null],
    loss: (_, pass) => tf.sum(tf.mul(tf.square(pass.tensors[0]), [1.5, 2])),
    validation: losses && {
      batches: () => [],
      scorer: () => ({
        result: () => {
          const { value } = losses.next();
          return typeof value === "number" ? { loss: value } : value;
        },
      }),
    },
  };
}

async function descend(options, task = bowl()) {
  const result = await fit(task, { learningRate: 0.1, ...options });
  return { ...result, end: [...task.weights.values[0]] };
}

describe("optimizers", () => {
  test.each([
    [{ optimizer: "sgd" }, [0.7, 0.6]],
    [{ optimizer: "sgd", weightDecay: 1 }, [0.6, 0.5]],
    // The gradient (3, 4) has the norm 5.
    [{ optimizer: "sgd", gradientClip: 1 }, [0.94, 0.92]],
    [{ optimizer: "adam", weightDecay: 1 }, [0.9, 0.9]],
    [{ optimizer: "adamw", weightDecay: 0.5 }, [0.85, 0.85]],
    // 0.1 × (0.9 × 0.1 / 0.19 + 1)
    [{ optimizer: "nadam" }, [0.852632, 0.852632]],
  ])("take the first step of %j as by hand", async (options, expected) => {
    expect(largestGap((await descend({ ...options, maxEpochs: 1 })).end, expected)).toBeLessThan(
      1e-5,
    );
  });

  test.each([
    [{ optimizer: "adam" }, (rate) => tf.train.adam(rate, 0.9, 0.999, 1e-8)],
    [{ optimizer: "sgd", momentum: 0.5 }, (rate) => tf.train.momentum(rate, 0.5)],
  ])(
    "%j follows TensorFlow.js's own, given as the user's, through a schedule",
    async (options, optimizer) => {
      const shared = { learningRate: [0.1, 0.2, 0.05], maxEpochs: 12, gradientClip: 4 };
      const before = tf.memory().numTensors;
      const [ours, theirs] = [
        await descend({ ...shared, ...options }),
        await descend({ ...shared, optimizer }),
      ];
      expect(largestGap(ours.end, theirs.end)).toBeLessThan(1e-4);
      expect(tf.memory().numTensors).toBe(before);
    },
  );
});

describe("epochs", () => {
  const sgd = { optimizer: "sgd", minDelta: 0.1 };

  test("stop after the patience, and the best one's weights are kept", async () => {
    const { history, best, end } = await descend(
      { ...sgd, patience: 2 },
      bowl([5, 4, 3.95, 6, 4, 1]),
    );
    expect([history.length, best.epoch]).toEqual([5, 2]);
    expect(largestGap(end, [0.7 ** 2, 0.6 ** 2])).toBeLessThan(1e-6);
  });

  test("go on to minEpochs, and end when onEpoch says so", async () => {
    expect(
      (await descend({ ...sgd, patience: 0, minEpochs: 4 }, bowl([1, 2, 2, 2, 2]))).history.length,
    ).toBe(4);
    expect((await descend({ onEpoch: ({ epoch }) => epoch === 3 && "stop" })).history.length).toBe(
      3,
    );
  });

  test("gain only when every monitored measure is at its best too", async () => {
    const scores = [
      { loss: 5, MAE: 2 },
      { loss: 4, MAE: 1 },
      { loss: 3, MAE: 1.5 },
    ];
    expect(
      (await descend({ ...sgd, maxEpochs: 3, monitor: ["MAE"] }, bowl(scores))).best.epoch,
    ).toBe(2);
    await expect(descend({ monitor: ["RMSE"] }, bowl(scores))).rejects.toThrow(
      /no measure "RMSE". Choose from loss, MAE/,
    );
  });

  test("halve the rate on a plateau, rest, and stop at the floor", async () => {
    const { history } = await descend(
      { learningRate: 3e-5, reduceOnPlateauPatience: 1, maxEpochs: 10 },
      bowl(Array(10).fill(1)),
    );
    expect(history.map(({ learningRate }) => learningRate * 1e5)).toEqual(
      [3, 3, 3, 1.5, 1.5, 1.5, 1, 1, 1, 1].map((rate) => expect.closeTo(rate)),
    );
  });
});

test("the same seed gives the same weights at any thread count, also in calls that interleave", async () => {
  const train = async (seed, threads) => {
    const network = networkOf("tft", training);
    await network.train(training, { maxEpochs: 3, batchSize: 150, seed, threads });
    return weightsOf(network);
  };
  const [first, [second, other]] = [
    await train(1, 1),
    await Promise.all([train(1, 3), train(2, 1)]),
  ];
  expect(second).toEqual(first);
  expect(other).not.toEqual(first);
});

test("logged metrics pool the cells, and equal those of the forecasts", async () => {
  const network = networkOf("sage", training);
  const { best } = await network.train(training, {
    validation,
    maxEpochs: 2,
    batchSize: 5,
    validationSteps: 100,
  });
  const actual = new Map(table.toRows().map(({ shop, t, y }) => [`${shop} ${t}`, y]));
  const squares = (await network.predict(validation))
    .toRows()
    .map(({ shop, t, forecast }) => (forecast - actual.get(`${shop} ${t}`)) ** 2);
  expect(Object.keys(best.validation)).toEqual(["loss", "SMAPE", "MAE", "RMSE", "MAPE"]);
  expect(best.validation.RMSE).toBeCloseTo(
    Math.sqrt(squares.reduce((a, b) => a + b) / squares.length),
    4,
  );
});

test.each([
  ["adam", "adam"],
  ["the user's", (rate) => tf.train.rmsprop(rate)],
])(
  "a training with %s that is stopped mid-epoch resumes to the same end",
  async (name, optimizer) => {
    const options = { validation, optimizer, maxEpochs: 4, batchSize: 32 };
    const whole = networkOf("tft", training);
    const expected = await whole.train(training, options);

    const [checkpoint, stop] = [join(folder, name, "checkpoint.foretide"), new AbortController()];
    const onProgress = ({ epoch, step }) => epoch === 2 && step === 2 && stop.abort();
    await expect(
      networkOf("tft", training).train(training, {
        ...options,
        checkpoint,
        onProgress,
        signal: stop.signal,
      }),
    ).rejects.toMatchObject({ name: "AbortError" });
    const [resumed, seen] = [networkOf("tft", training), []];
    expect(
      await resumed.train(training, {
        ...options,
        checkpoint,
        onProgress: (progress) => seen.push(progress),
      }),
    ).toEqual(expected);
    expect(seen[0]).toMatchObject({ epoch: 2, step: 3 });
    expect(weightsOf(resumed)).toEqual(weightsOf(whole));

    await expect(
      networkOf("sage", training).train(training, { ...options, checkpoint }),
    ).rejects.toThrow(/checkpoint of another network/);
    await expect(loadNetwork(checkpoint)).rejects.toThrow(/holds an unfinished training/);
  },
);

describe("a loss that is not finite", () => {
  test("stops with the place and the cause, and keeps and saves nothing", async () => {
    const loss = defineMetric({
      name: "Root",
      loss: (forecast, actual) => forecast.sub(actual).sub(1000).sqrt(),
    });
    const network = networkOf("tft", training, { loss });
    const [before, tensors, checkpoint] = [
      weightsOf(network),
      tf.memory().numTensors,
      join(folder, "bad.foretide"),
    ];
    await expect(network.train(training, { checkpoint })).rejects.toMatchObject({
      code: "NON_FINITE_LOSS",
      message: expect.stringMatching(
        /epoch 1, at batch 1, in the window of "s\d" that forecasts from \d+: Root: .* is NaN/,
      ),
    });
    expect([weightsOf(network), tf.memory().numTensors, existsSync(checkpoint)]).toEqual([
      before,
      tensors,
      false,
    ]);
  });

  test("leaves the last good epoch's weights", async () => {
    const task = bowl();
    await expect(descend({ optimizer: "sgd", learningRate: [0.1, 3e38] }, task)).rejects.toThrow(
      /after epoch 2: the weights have overflowed/,
    );
    expect(largestGap(task.weights.values[0], [0.7, 0.6])).toBeLessThan(1e-6);
  });
});

describe("the rate finder", () => {
  test("suggests the steepest fall, ignoring the first ten points and the last", () => {
    const losses = [99, ...Array(10).fill(9), 8.5, 7, 5, 4.5, 4.4, -99];
    expect(steepest([...losses.keys()], losses)).toBe(12);
  });

  test("finds a rate that learns, and puts the weights back", async () => {
    const network = networkOf("tft", training);
    const before = weightsOf(network);
    const { suggestion, rates } = await network.findLearningRate(training, {
      minRate: 1e-5,
      maxRate: 10,
    });
    expect(weightsOf(network)).toEqual(before);
    expect(rates[1] / rates[0]).toBeCloseTo(1e6 ** (1 / 99), 9);
    const { history } = await network.train(training, { learningRate: suggestion, maxEpochs: 30 });
    expect(history.at(-1).trainingLoss).toBeLessThan(0.7 * history[0].trainingLoss);
  });
});

test("TensorBoard's files hold losses, importances, gradients, forecasts and embeddings", async () => {
  const logDir = join(folder, "logs");
  const { best } = await networkOf("tft", training).train(training, {
    validation,
    maxEpochs: 1,
    logDir,
    logInterval: 0.5,
    logGradientFlow: true,
  });
  const events = readFileSync(
    join(
      logDir,
      readdirSync(logDir).find((name) => name.includes("tfevents")),
    ),
  );
  // As TensorFlow frames a record of 26 bytes.
  expect(events.subarray(0, 12).toString("hex")).toBe("1a00000000000000129bd82d");
  const scalar = (tag) => events.readFloatLE(events.indexOf(tag) + tag.length + 1);
  expect(scalar("validation/MAE")).toBe(Math.fround(best.validation.MAE));
  expect(
    ["day", "price", "noise"].reduce((sum, name) => sum + scalar(`importance, future/${name}`), 0),
  ).toBeCloseTo(1, 5);
  expect(scalar("gradient/encoderLstm.0")).toBeGreaterThan(0);
  expect(events.includes("validation forecasts/y, batch 1, window 2")).toBe(true);
  expect(readFileSync(join(logDir, "embedding-0-labels.tsv"), "utf8")).toBe(
    "s0\ns1\ns2\ns3\ns4\ns5\n",
  );
});

describe("memory", () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  function held() {
    collect();
    collect();
    const { heapUsed, external, rss } = process.memoryUsage();
    return {
      tensors: tf.memory().numTensors,
      megabytes: (heapUsed + external) / 1e6,
      resident: rss / 1e6,
    };
  }
  function expectFlat(early, late) {
    expect(late.tensors).toBe(early.tensors);
    expect(late.megabytes - early.megabytes).toBeLessThan(4);
    expect(late.resident - early.resident).toBeLessThan(40);
  }

  test("is flat over 2,000 steps", async () => {
    const marks = [];
    const onEpoch = ({ epoch }) => epoch % 50 === 0 && marks.push(held());
    const { steps } = await networkOf("tft", training).train(training, {
      maxEpochs: 250,
      batchSize: 15,
      stepsPerEpoch: 10,
      threads: 1,
      onEpoch,
    });
    expect(steps).toBe(2500);
    expectFlat(marks[0], marks.at(-1));
  });

  test("pitfall 29: returns to its start after 200 rounds of fitting, saving, loading and predicting", async () => {
    const [tensors, marks] = [tf.memory().numTensors, []];
    for (let round = 1; round <= 200; round++) {
      const network = networkOf(round % 2 ? "tft" : "sage", training);
      await network.train(training, { maxEpochs: 1, stepsPerEpoch: 1, batchSize: 4, threads: 1 });
      await (await loadNetwork(network.toBytes())).predict(validation, { threads: 1 });
      if (round % 50 === 0) marks.push(held());
    }
    expect(marks[0].tensors).toBe(tensors);
    expectFlat(marks[0], marks.at(-1));
  });
});
