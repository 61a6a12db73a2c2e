// Learners on a plain matrix: fit, then predict held-out rows. Against LightGBM and scikit-learn.

import { gbm, knn } from "@foretide/models";
import { bestOf, readColumns, requireClose, runApart, writeColumns } from "./measure.js";
import { noiseFrom } from "./noise.js";
import { runPeer } from "./python.js";

const QUERIES = 10_000;

/** Uniform features, and last a target with curves, interactions and noise. */
function madeUp({ rows, features }) {
  const noise = noiseFrom(1);
  const column = (value) => new Float32Array(rows + QUERIES).map((_, row) => value(row));
  const x = Array.from({ length: features }, () => column(() => noise() + 0.5));
  const term = (row, at) => (4 * Math.sin(3 * x[at][row] * x[at + 1][row])) / (1 + at / 4);
  const signal = (row) => [0, 2, 4, 6, 8, 10, 12, 14].reduce((sum, at) => sum + term(row, at), 0);
  return [...x, column((row) => signal(row) + 3 * noise())];
}

export async function measure({ learner: name, rows, features, options }) {
  const all = readColumns("values.bin", features + 1, Float32Array);
  const [target, ...columns] = [all.pop(), ...all].map((column) => column.subarray(0, rows));
  const training = { columns, target, weights: new Float32Array(rows).fill(1) };
  const queries = all.map((column) => column.subarray(rows));
  const [{ learner }, context] = [{ gbm, knn }[name](), { seed: 0 }];
  const { result, ...cost } = await bestOf(2, async () =>
    learner.predict(await learner.fit(training, options, context), queries, options, context),
  );
  return { ...cost, values: [...result] };
}

function run(task, cwd) {
  const columns = madeUp(task);
  writeColumns(cwd, "values.bin", columns);
  const theirs = runPeer("learners.py", task, cwd);
  const actual = columns.at(-1).subarray(task.rows);
  return { theirs, ours: runApart(import.meta.url, task, cwd), actual };
}

async function compareGbm(bins, cwd) {
  const [rows, features] = [1_000_000, 50];
  const options = { trees: 100, learningRate: 0.1, maxLeaves: 31, minLeafRows: 20, bins };
  Object.assign(options, { loss: "squared", rowShare: 1, featureShare: 1 });
  const { theirs, ours, actual } = run({ learner: "gbm", rows, features, options }, cwd);
  const [error, peerError] = [ours, theirs].map(({ values }) =>
    Math.sqrt(values.reduce((sum, value, row) => sum + (value - actual[row]) ** 2, 0) / QUERIES),
  );
  requireClose("errors", [error], [peerError], 0.01);
  return {
    peer: "LightGBM",
    theirs,
    ours,
    // The root's histogram, and those of the smaller sides of five levels: a byte a cell and 12 a row.
    work: { memory: options.trees * rows * (1 + 5 / 2) * (features + 12) },
    note: `RMSE ${error.toFixed(4)} against ${peerError.toFixed(4)}; the peer did best with ${theirs.setting}`,
  };
}

export const cases = {
  gbm: (cwd) => compareGbm(255, cwd),
  "gbm-64-bins": (cwd) => compareGbm(64, cwd),
  async knn(cwd) {
    const [rows, features] = [100_000, 20];
    const options = { neighbors: 10, loss: "squared" };
    const { theirs, ours } = run({ learner: "knn", rows, features, options }, cwd);
    requireClose("predictions", ours.values, theirs.values, 1e-5);
    return {
      peer: "scikit-learn",
      theirs,
      ours,
      work: { single: 2 * rows * QUERIES * features },
      note: "every prediction equal to 1e-5",
    };
  },
};
