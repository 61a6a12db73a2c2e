// Each fused kernel against its definition in plain operations, on the stock JavaScript backend.

import * as tf from "@tensorflow/tfjs-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { registerNative } from "../src/deep/native/backend.js";
import { attend } from "../src/deep/ops/attention.js";
import { fuse } from "../src/deep/ops/fuse.js";
import { lstm } from "../src/deep/ops/lstm.js";
import * as row from "../src/deep/ops/row.js";
import { Pass } from "../src/deep/pass.js";
import { gaussian, randomFrom } from "../src/deep/random.js";
import { normal, Weights } from "../src/deep/weights.js";

registerNative();
tf.env().set("IS_TEST", true);

function draw(shape, seed) {
  const random = randomFrom(seed, ...shape);
  return tf.tensor(
    Float32Array.from({ length: tf.util.sizeFromShape(shape) }, () => gaussian(random)),
    shape,
  );
}

/** The outputs, and the gradients of a weighted sum of them by every input and weight. */
function resultsOn(backend, weights, shapes, work, { seed = undefined, threads = undefined } = {}) {
  tf.setBackend(backend);
  Object.assign(tf.backend(), { threads });
  let results = [];
  tf.tidy(() => {
    const inputs = shapes.map(draw);
    const tensors = weights.values.map((values) => tf.tensor(values));
    const loss = () => {
      const outputs = work(new Pass(weights, tensors, seed), inputs);
      results = outputs.map((output) => output.dataSync());
      return tf.addN(outputs.map((output) => tf.sum(tf.mul(output, draw(output.shape, "weight")))));
    };
    const { grads } = tf.engine().gradients(loss, [...inputs, ...tensors]);
    results.push(...grads.map((gradient) => gradient.dataSync()));
  });
  return results;
}

function expectAgreement(weights, shapes, work, options = {}) {
  weights.initialize(1);
  const before = tf.memory().numTensors;
  const [fused, plain] = ["foretide", "cpu"].map((name) =>
    resultsOn(name, weights, shapes, work, options),
  );
  expect(tf.memory().numTensors).toBe(before);
  for (const [at, expected] of plain.entries()) {
    expect(fused[at].length).toBe(expected.length);
    const size = expected.reduce((top, value) => Math.max(top, Math.abs(value)), 1);
    const error = expected.reduce(
      (top, value, i) => Math.max(top, Math.abs(value - fused[at][i])),
      0,
    );
    expect(error / size, `result ${at}`).toBeLessThan(5e-5);
  }
  expect(resultsOn("foretide", weights, shapes, work, { ...options, threads: 1 })).toEqual(fused);
  expect(resultsOn("foretide", weights, shapes, work, { ...options, threads: 3 })).toEqual(fused);
}

const size = (min, max) => fc.integer({ min, max });
const check = (numRuns, record, run) =>
  fc.assert(fc.property(fc.record(record), run), { numRuns, seed: 1 });

function everyOperation({ samples, steps, a, b, training }) {
  const weights = new Weights();
  const [one, two] = [weights.scope("one"), weights.scope("two")];
  const p = (scope, name, ...shape) => scope.parameter(name, shape, normal(0.5));
  const [weight, bias, table] = [
    p(one, "w", 3 * a, 2 * b),
    p(two, "b", 2 * b),
    p(two, "table", 5, b),
  ];
  const [gain, offset, gate, square] = [
    p(one, "g", b),
    p(one, "o", b),
    p(one, "m", b),
    p(two, "s", b, b),
  ];
  const fused = fuse(({ x, context, codes }) => {
    const wide = row.affine(
      row.concat([x, row.lagged(x, 3), row.dropout(context, 0.3)]),
      weight,
      bias,
    );
    const [left, right] = row.split(wide, 2);
    const parts = [
      row.glu(wide),
      row.normalize(
        row.sum([left, row.zeros(b), row.embed(codes, [0, 1], table)], 0.5),
        gain,
        offset,
        0.1,
      ),
      row.stretch(row.columns(x, 1, a - 1), gate),
      row.affine(row.affine(row.dropout(right, 0.2), square), square),
      ...["elu", "relu", "selu", "sigmoid", "softplus"].map((kind) => row.activate(kind, right)),
    ];
    const shares = row.softmax(row.concat(parts.map((part) => row.columns(part, 0))));
    return { mixed: row.mix(shares, parts), shares, left };
  });
  const codes = Float32Array.from({ length: samples * steps * 2 }, (_, at) => (at * at) % 5);
  expectAgreement(
    weights,
    [
      [samples, steps + 1, a],
      [samples, a],
    ],
    (pass, [x, context]) =>
      Object.values(fused(pass, { x, context, codes: tf.tensor(codes, [samples, steps, 2]) })),
    { seed: training ? 7 : undefined },
  );
}

test("row programs", () => {
  check(
    12,
    {
      samples: size(1, 9),
      steps: size(1, 20),
      a: size(2, 20),
      b: size(1, 37),
      training: fc.boolean(),
    },
    everyOperation,
  );
  everyOperation({ samples: 41, steps: 40, a: 3, b: 4, training: true });
});

test("a padded embedding's first row learns nothing", () => {
  const weights = new Weights();
  const table = weights.scope("e").parameter("table", [2, 2], (_, at) => (at < 2 ? 0 : 1));
  const fused = fuse(({ codes }) => ({ y: row.embed(codes, [0], table, true) }));
  const work = (pass) => [fused(pass, { codes: tf.tensor([[0], [1]]) }).y];
  expectAgreement(weights, [], work);
  expect([...resultsOn("foretide", weights, [], work)[1]].map(Boolean)).toEqual([
    false,
    false,
    true,
    true,
  ]);
});

test("LSTM", () => {
  check(
    10,
    { samples: size(1, 40), steps: size(1, 19), from: size(1, 20), width: size(1, 35) },
    ({ samples, steps, from, width }) => {
      const weights = new Weights();
      const scope = weights.scope("lstm");
      scope.parameter("other", [3], normal(1));
      const matrix = scope.parameter("weights", [from + width + 2, 4 * width], normal(0.3));
      const lengths = Int32Array.from(
        { length: samples },
        (_, at) => (steps + at * 7) % (steps + 1),
      );
      expectAgreement(
        weights,
        [
          [samples, steps, from],
          [samples, width],
          [samples, width],
        ],
        (pass, [x, hidden, cell]) => {
          const { output, state } = lstm(pass, matrix, x, { hidden, cell }, lengths);
          return [output, state.hidden, state.cell];
        },
      );
    },
  );
});

test("attention", () => {
  const optional = (values) => fc.option(values, { nil: undefined, freq: 2 });
  const cases = {
    samples: size(1, 5),
    queries: size(1, 60),
    keys: size(1, 60),
    heads: size(1, 3),
    k: size(1, 20),
    v: size(1, 20),
    sharedValues: fc.boolean(),
    reach: optional(size(-2, 30)),
  };
  check(25, cases, ({ samples, queries, keys, k, v, ...options }) => {
    const { heads, sharedValues } = options;
    const visible = Float32Array.from({ length: samples * keys }, (_, at) => Number(at % 7 > 1));
    const shapes = [
      [samples, queries, heads * k],
      [samples, keys, heads * k],
      [samples, keys, sharedValues ? v : heads * v],
    ];
    expectAgreement(new Weights(), shapes, (_, [queries, keys, values]) => {
      const { output, weights } = attend(
        { queries, keys, values },
        { ...options, visible, explain: true },
      );
      return [output, tf.tensor(weights.dataSync())];
    });
  });
});

test("the stock kernels that Rust replaces", () => {
  expectAgreement(
    new Weights(),
    [
      [3, 4, 5],
      [3, 2, 5],
      [5, 300],
      [3, 4, 5],
    ],
    (_, [a, b, c, d]) => [
      tf.concat([a, b], -2),
      ...tf.split(a, [1, 4], 2),
      tf.slice(a, [1, 1, 2], [2, -1, 2]),
      tf.pad(
        b,
        [
          [1, 0],
          [0, 2],
          [1, 1],
        ],
        3,
      ),
      tf.transpose(a, [2, 0, 1]),
      tf.transpose(a, [1, 0, 2]),
      tf.add(a, d),
      tf.matMul(a, b, false, true),
      tf.matMul(c, c, true),
    ],
  );
});

test("values that were read, or that a stock kernel shares, outlive their pooled buffer", () => {
  tf.setBackend("foretide");
  const ones = tf.ones([2, 512]);
  const twos = tf.add(ones, ones);
  const [read, [shared]] = [twos.dataSync(), tf.unstack(twos)];
  twos.dispose();
  tf.add(ones, tf.zeros([2, 512]));
  expect([read[0], shared.dataSync()[0]]).toEqual([2, 2]);
});
