// From a table to the rows that a learner sees, against mlforecast.

import { native, runNative } from "@foretide/core-native";
import { Table, toPanel } from "@foretide/preprocess";
import { bestOf, readColumns, requireClose, runApart, writeColumns } from "./measure.js";
import { noiseFrom } from "./noise.js";
import { runPeer } from "./python.js";

const [SERIES, STEPS] = [10_000, 1000];
const TASK = {
  lags: [1, 2, 3, 7, 14, 28],
  rolling: [
    ["mean", 7],
    ["mean", 28],
    ["deviation", 7],
    ["deviation", 28],
    ["min", 28],
    ["max", 28],
  ],
};

/** The kernel that the learners use, with their scaling switched off. */
function features(panel, { lags, rolling }) {
  const plan = {
    season: 1,
    base: { op: "zero" },
    scale: { by: "fixed", unit: 1 },
    scaleWindow: 1,
    clip: 1e30,
    features: [
      ...lags.map((lag) => ({ kind: "target", of: { op: "lag", lag: lag - 1 } })),
      ...rolling.map(([op, window]) =>
        op === "deviation" ? { kind: op, window } : { kind: "target", of: { op, window } },
      ),
    ],
  };
  const { target, layout, schema } = panel;
  const source = { target, layout, calendar: JSON.stringify(schema.calendar), covariates: [] };
  const sampling = {
    horizon: 1,
    maxExamples: target.length,
    minHistory: Math.max(...lags),
    seed: 0,
  };
  return runNative({}, (runner) =>
    native.trainingMatrix(runner, source, JSON.stringify(plan), JSON.stringify(sampling)),
  );
}

export async function measure(task) {
  const [series, step, value] = readColumns("values.bin", 3);
  const table = Table.fromColumns({ series, step, value });
  const layOut = () => toPanel(table, { id: "series", time: "step", target: "value" });
  const ready = task.checks ? undefined : await layOut();
  const { result, ...cost } = await bestOf(3, async () =>
    features(ready ?? (await layOut()), task),
  );
  const sums = [result.target, ...result.columns].map((column) => column.reduce((a, b) => a + b));
  // The peer's deviations divide by n - 1.
  for (const [at, [op, window]] of task.rolling.entries())
    if (op === "deviation") sums[1 + task.lags.length + at] *= Math.sqrt(window / (window - 1));
  return { ...cost, rows: result.target.length, sums };
}

/** With `checks`, both sides first look for duplicates and gaps. Without, both trust the rows. */
async function compare(checks, cwd) {
  const task = { ...TASK, checks };
  const noise = noiseFrom(1);
  const column = (value) => new Float64Array(SERIES * STEPS).map((_, row) => value(row));
  writeColumns(cwd, "values.bin", [
    column((row) => Math.floor(row / STEPS)),
    column((row) => row % STEPS),
    column((row) => 50 + (row % 7) + (row % STEPS) / 10 + 20 * noise()),
  ]);
  const theirs = runPeer("windows.py", task, cwd);
  const ours = runApart(import.meta.url, task, cwd);
  requireClose("features", [ours.rows, ...ours.sums], [theirs.rows, ...theirs.sums], 1e-7);
  return {
    peer: "mlforecast",
    theirs,
    ours,
    work: { memory: 3 * 8 * SERIES * STEPS + 4 * ours.sums.length * ours.rows },
    note: `equal rows and column sums; the peer did best on ${theirs.library}`,
  };
}

export const cases = {
  windows: (cwd) => compare(true, cwd),
  "windows-unchecked": (cwd) => compare(false, cwd),
};
