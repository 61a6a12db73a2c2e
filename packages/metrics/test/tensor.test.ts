import "@tensorflow/tfjs-backend-cpu";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it } from "vitest";
import {
  defineMetric,
  MAE,
  MSE,
  MultiLoss,
  parseMetric,
  QuantileLoss,
  type ScoreOptions,
} from "../src/index.js";
import { tensorLoss, tensorMultiLoss, tensorRescale } from "../src/tensor.js";
import { expectClose, refusal } from "./support.js";

const COUNTS = [
  [2, 1, 5],
  [3, 4, 0],
];
const SHARES = [
  [0.2, 0.7, 0.5],
  [0.9, 0.4, 0],
];
const CLASSES = [
  [0, 2, 1],
  [1, 0, -1],
];
/** The last cell is padding. */
const BATCH = {
  lengths: [3, 2],
  weight: [
    [1, 2, 0.5],
    [1.5, 1, 9],
  ],
  history: [
    [1, 4, 2],
    [3, 3, 5],
  ],
  targetScale: [
    [0.5, 1.2],
    [0.8, 0.7],
  ],
};

const EVERY_STEP = defineMetric({
  name: "EveryStep",
  loss: (x, y) =>
    x
      .square()
      .add(1)
      .logGamma()
      .add(x.tanh())
      .add(y.minimum(x))
      .add(y.maximum(x.mul(3))),
});
const under = (transformation: string) => ({ transformation });
const CUBE = { name: "cube-root", forward: Math.cbrt, inverse: (u: number) => u ** 3 };

type Case = [
  expression: string,
  outputs: number,
  target: number[][],
  normalizer?: ScoreOptions["normalizer"],
];
const CASES: Case[] = [
  ...[
    "MAE",
    "MSE",
    "RMSE",
    "MAPE",
    "SMAPE",
    "MASE",
    "RMSSE",
    "WAPE",
    "R2",
    "Huber",
    "PoissonLoss",
    "TweedieLoss",
    "AIC(numParams=2)",
    "EveryStep",
    "MAE + 2*Aggregation(RMSE)",
  ].map((name): Case => [name, 1, COUNTS]),
  ...["log", "log1p", "logit", "softplus", "count", "relu", "sqrt", "signed-log"].flatMap(
    (name): Case[] => [
      ["MSE", 1, SHARES, under(name)],
      ["NormalDistributionLoss + MSE", 2, SHARES, under(name)],
    ],
  ),
  ["MSE", 1, COUNTS, { transformation: CUBE }],
  ["QuantileLoss(quantiles=[0.1, 0.4, 0.9]) + MSE", 3, COUNTS],
  ["Aggregation(QuantileLoss)", 7, COUNTS],
  ["WeightedQuantileLoss", 7, COUNTS],
  ["CrossEntropy", 3, CLASSES],
  ["LogNormalDistributionLoss", 2, COUNTS, under("log")],
  ["NegativeBinomialDistributionLoss", 2, COUNTS, { center: false }],
  ["NegativeBinomialDistributionLoss", 2, COUNTS, { center: false, ...under("log1p") }],
  ["BetaDistributionLoss", 2, SHARES, under("logit")],
];

function lossAndGradient(
  loss: (x: tf.Tensor) => tf.Tensor,
  data: ArrayLike<number>,
  shape: number[],
) {
  const { value, grad } = tf.valueAndGrad(loss)(tf.tensor(Float32Array.from(data), shape));
  return { value: value.dataSync()[0], gradient: [...grad.dataSync()] };
}

describe.each(
  CASES.map(([name, outputs, target, normalizer]) => ({ name, outputs, target, normalizer })),
)("$name under $normalizer", ({ name, outputs, target, normalizer }) => {
  const metric = parseMetric(name, [EVERY_STEP]);
  const options = { ...BATCH, normalizer };
  const shape = [2, 3, outputs];
  const raw = Float64Array.from({ length: 6 * outputs }, (_, i) =>
    Math.fround(Math.sin(1 + 2.3 * i)),
  );
  const loss = (x: tf.Tensor) => tensorLoss(tf, metric, x, tf.tensor(target), options);

  it("has the float64 score's value and its finite differences as gradient", () => {
    const score = (data: Float64Array) =>
      (metric.higherIsBetter ? -1 : 1) * metric.score({ data, shape }, target, options);
    const step = 1e-6;
    const slopes = [...raw].map(
      (x, i) => (score(raw.with(i, x + step)) - score(raw.with(i, x - step))) / (2 * step),
    );
    const { value, gradient } = lossAndGradient(loss, raw, shape);
    expectClose([value as number, ...gradient], [score(raw), ...slopes], 1e-5);
    expect(gradient.some((slope) => slope !== 0)).toBe(true);
  });

  it("is not moved by padding", () => {
    const poisoned = lossAndGradient(loss, raw.slice().fill(Number.NaN, 5 * outputs), shape);
    expect(poisoned).toEqual(lossAndGradient(loss, raw, shape));
    expect(poisoned.gradient.slice(5 * outputs)).toEqual(new Array(outputs).fill(0));
  });
});

it("trains as the documentation shows, and leaks no tensor", () => {
  const output = tf.variable(tf.zeros([1, 4, 3]));
  const loss = new QuantileLoss({ quantiles: [0.1, 0.5, 0.9] });
  const optimizer = tf.train.sgd(0.1);
  const before = tf.memory().numTensors;
  for (let step = 0; step < 200; step++) {
    optimizer.minimize(() =>
      tensorLoss(tf, loss, output, [[12, 9, 11, 0]], { lengths: [3], targetScale: [[10, 2]] }),
    );
  }
  expect(tf.memory().numTensors).toBe(before);
  const fitted = { data: output.dataSync(), shape: output.shape };
  expectClose(loss.toPrediction(fitted, { targetScale: [[10, 2]] }).data, [12, 9, 11, 10], 0.01);
});

it("stays finite at a perfect fit and where nothing can be judged", () => {
  const on = (name: string, options: ScoreOptions, target = [7, 7]) =>
    lossAndGradient((x) => tensorLoss(tf, parseMetric(name), x, target, options), [7, 7], [2]);
  const flat = { value: 0, gradient: [0, 0] };
  expect(on("RMSE", {})).toEqual(flat);
  expect(on("MAE", { lengths: [0, 0] }, [1, 1])).toEqual(flat);
  expect(on("MASE + MAE", { history: [7, 7] }, [5, 5])).toEqual({ value: 2, gradient: [0.5, 0.5] });
});

it("sends each target of a MultiLoss its own gradient, times the upstream one", () => {
  const loss = new MultiLoss([new MAE(), new MSE()], [1, 10]);
  const slopes = tf.grads((a, b) => tensorMultiLoss(tf, loss, [a, b], [[0], [1]]));
  const found = slopes([tf.tensor([2]), tf.tensor([4])], tf.scalar(2));
  expect(found.map((slope) => slope.dataSync()[0])).toEqual([2, 120]);
});

it("rescales with a gradient", () => {
  const options = { targetScale: [1, 2], normalizer: under("log") };
  const { value, gradient } = lossAndGradient(
    (x) => tensorRescale(tf, new MAE(), x, options),
    [0.5],
    [1],
  );
  expectClose([value as number, ...gradient], [Math.exp(2), 2 * Math.exp(2)], 1e-6);
});

it("refuses a metric without a gradient, and a loss beyond float32", () => {
  const prediction = tf.tensor([1e30, 0]);
  expect(() => tensorLoss(tf, parseMetric("AUC"), prediction, [0, 1])).toThrow(
    refusal("UNSUPPORTED", /AUC has no gradient/),
  );
  expect(() => tensorLoss(tf, new MSE(), prediction, [0, 1])).toThrow(
    refusal("NON_FINITE", /MSE.*float32/),
  );
});
