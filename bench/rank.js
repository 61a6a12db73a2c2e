// A whole mRMR ranking, against NumPy and mrmr-selection.

import { Table } from "@foretide/preprocess";
import { rankFeatures } from "@foretide/preprocess/spatiotemporal";
import { bestOf, readColumns, requireClose, runApart, writeColumns } from "./measure.js";
import { noiseFrom } from "./noise.js";
import { runPeer } from "./python.js";

const [UNITS, TIMES, FEATURES, FACTORS] = [1000, 1000, 100, 10];

/** Noisy views of a few hidden factors, and last the target, which draws on all of them. */
function madeUp() {
  const noise = noiseFrom(1);
  const column = (value) => new Float64Array(UNITS * TIMES).map((_, row) => value(row));
  const factors = Array.from({ length: FACTORS }, () => column(noise));
  const views = Array.from({ length: FEATURES }, (_, at) =>
    column((row) => at + factors[at % FACTORS][row] + (0.5 + at / 50) * noise()),
  );
  const target = column((row) => factors.reduce((sum, own, at) => sum + own[row] / (at + 2), 0));
  return [...views, target];
}

export async function measure({ features }) {
  const columns = readColumns("values.bin", features + 1);
  const Target = columns.pop();
  const table = Table.fromColumns({
    "spatial id": Target.map((_, row) => Math.floor(row / TIMES)),
    "temporal id": Target.map((_, row) => row % TIMES),
    Target,
    ...Object.fromEntries(columns.map((values, at) => [`x${at} t`, values])),
  });
  const { result, ...cost } = await bestOf(3, () => rankFeatures(table));
  return { ...cost, order: result.map((name) => Number.parseInt(name.slice(1), 10)) };
}

export const cases = {
  async mrmr(cwd) {
    const task = { features: FEATURES };
    writeColumns(cwd, "values.bin", madeUp());
    const theirs = runPeer("rank.py", task, cwd);
    const ours = runApart(import.meta.url, task, cwd);
    requireClose("rankings", ours.order, theirs.order, 0);
    return {
      peer: theirs.peer,
      theirs,
      ours,
      work: { double: UNITS * TIMES * (FEATURES + 1) * (FEATURES + 2) },
      note: `the same order of all ${FEATURES}; mrmr-selection was stopped after ${theirs.package.toFixed(0)} s, for a fiftieth of the rows`,
    };
  },
};
