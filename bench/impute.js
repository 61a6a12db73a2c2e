// Gaps filled from the five nearest series, against scikit-learn's KNNImputer.

import { Table } from "@foretide/preprocess";
import { impute } from "@foretide/preprocess/spatiotemporal";
import { bestOf, readColumns, runApart, writeColumns } from "./measure.js";
import { noiseFrom } from "./noise.js";
import { runPeer } from "./python.js";

const SHAPE = { series: 3000, days: 365, columns: 5 };
const MISSING = 0.05;

/** Each series has a level, a season and a wander of its own. */
function madeUp({ series, days, columns }) {
  const noise = noiseFrom(1);
  return Array.from({ length: columns }, () => {
    const values = new Float64Array(series * days);
    for (let at = 0; at < series; at++) {
      let [level, phase] = [100 + 20 * noise(), 6 * noise()];
      for (let day = 0; day < days; day++) {
        level += 2 * noise();
        const value = level + 10 * Math.sin(day / 20 + phase) + 10 * noise();
        values[at * days + day] = noise() < MISSING - 0.5 ? Number.NaN : value;
      }
    }
    return values;
  });
}

export async function measure({ series, days, columns }) {
  const values = readColumns("values.bin", columns);
  const names = values.map((_, at) => `x${at}`);
  const rows = { length: series * days };
  const dates = Array.from({ length: days }, (_, day) =>
    new Date(Date.UTC(2021, 0, 1 + day)).toISOString().slice(0, 10).replaceAll("-", "/"),
  );
  const table = new Table([
    {
      name: "unit",
      type: "number",
      values: Float64Array.from(rows, (_, row) => Math.floor(row / days)),
    },
    {
      name: "day",
      type: "text",
      codes: Int32Array.from(rows, (_, row) => row % days),
      levels: dates,
    },
    ...names.map((name, at) => ({ name, type: "number", values: values[at] })),
  ]);
  const columnIdentifier = {
    spatialIdLevel1: "unit",
    temporalId: "day",
    target: names[0],
    temporalCovariates: names,
  };
  const { result, ...cost } = await bestOf(3, () => impute(table, { columnIdentifier }));
  for (const [at, theirs] of readColumns("theirs.bin", columns).entries()) {
    const ours = result.column(names[at]).values;
    const cell = theirs.findIndex((value, row) => !(Math.abs(ours[row] / value - 1) < 1e-12));
    if (cell >= 0) throw new Error(`The sides differ in ${names[at]}, row ${cell}.`);
  }
  return cost;
}

export const cases = {
  async impute(cwd) {
    const { series, days, columns } = SHAPE;
    writeColumns(cwd, "values.bin", madeUp(SHAPE));
    return {
      peer: "scikit-learn KNNImputer",
      theirs: runPeer("impute.py", SHAPE, cwd),
      ours: runApart(import.meta.url, SHAPE, cwd),
      work: { single: 2 * series * series * days * columns },
      note: "every filled value equal to 1e-12",
    };
  },
};
