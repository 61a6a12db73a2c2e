// The fixture is scikit-learn's, written by bench/fixtures/learners.py.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { gbm, glm, knn, nn } from "../src/index.js";

const { training, columns, targets, cases, errors } = JSON.parse(
  readFileSync(new URL("fixtures/learners.json", import.meta.url), "utf8"),
);
const CLASSES = { binary: 2, three: 3 };
const RIVALS = {
  gbm: {
    trees: 100,
    learningRate: 0.1,
    maxDepth: 3,
    minLeafRows: 1,
    rowShare: 1,
    featureShare: 1,
    bins: 256,
    loss: "squared",
  },
  // Like its rival, it learns from all the rows.
  nn: { loss: "squared", validationShare: 0 },
};

async function predict(model, task, options) {
  const { learner } = { gbm, glm, knn, nn }[model]();
  const part = (start, end?) =>
    columns.map((column) => Float32Array.from(column.slice(start, end)));
  const rows = {
    columns: part(0, training),
    target: Float32Array.from(targets[task].slice(0, training)),
    weights: new Float32Array(training).fill(1),
    classes: CLASSES[task],
  };
  const state = await learner.fit(rows, options, { seed: 1 });
  return learner.predict(state, part(training), options, { seed: 1 });
}

function expectClose(found, expected, tolerance) {
  for (const [at, value] of expected.entries())
    expect(Math.abs(found[at] - value)).toBeLessThan(tolerance);
}

test.each(cases)(
  "$model on $task with $options agrees with scikit-learn",
  async ({ model, task, options, expected }) => {
    expectClose(await predict(model, task, options), expected, CLASSES[task] ? 1e-5 : 1e-3);
  },
);

test("glm stops near the optimum by tol, and short of it by maxIter", async () => {
  const { options, expected } = cases.find(({ options }) => options.intercept === false);
  const fit = (stop) => predict("glm", "number", { ...options, ...stop });
  // The target's deviation is about 60.
  expectClose(await fit({ tol: 1e-4 }), expected, 0.2);
  expect(Math.abs((await fit({ maxIter: 1 }))[0] - expected[0])).toBeGreaterThan(0.2);
});

test.each(errors)(
  "$model on $task errs about as little as scikit-learn",
  async ({ model, task, error }) => {
    const found = await predict(model, task, RIVALS[model]);
    const losses = targets[task]
      .slice(training)
      .map((actual, row) =>
        CLASSES[task] ? -Math.log(found[row * CLASSES[task] + actual]) : (found[row] - actual) ** 2,
      );
    expect(losses.reduce((sum, loss) => sum + loss) / losses.length).toBeLessThan(1.1 * error);
  },
);
