// A CSV file of 500 MB to a table, in Foretide and in Polars.

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { readTable } from "@foretide/preprocess";
import { bestOf, columnSums, requireClose, runApart } from "./measure.js";
import { noiseFrom } from "./noise.js";
import { runPeer } from "./python.js";

const [BYTES, DAYS] = [500e6, 1900];

/** Daily sales, a series after another. With `mark`, text is quoted, as R writes it. */
export function* salesLines(mark) {
  const noise = noiseFrom(1);
  const text = (cell) => mark + cell + mark;
  const dates = Array.from({ length: DAYS }, (_, day) =>
    text(new Date(Date.UTC(2019, 0, 1 + day)).toISOString().slice(0, 10)),
  );
  yield "store,item,date,units,price,promo,temperature\n";
  for (let [series, bytes] = [0, 0]; bytes < BYTES; series++) {
    const ids = `${text(`store_${series % 10}`)},${text(`ITEM_${Math.floor(series / 10)}`)}`;
    const line = (date) => {
      const [units, price] = [
        Math.round(200 * (noise() + 0.5) ** 3),
        (10 + 15 * noise()).toFixed(2),
      ];
      const temperature = noise() > 0.48 ? "" : (12 + 40 * noise()).toFixed(1);
      return `${ids},${date},${units},${price},${Number(noise() > 0.4)},${temperature}\n`;
    };
    const lines = dates.map(line).join("");
    bytes += lines.length;
    yield lines;
  }
}

/** What `peers/read_csv.py` does. */
export async function measure({ file }) {
  const { result, ...cost } = await bestOf(1, () => readTable(file));
  return { ...cost, sums: columnSums(result, (label) => label.length) };
}

async function compare(mark, cwd) {
  const task = { file: "sales.csv" };
  await writeFile(join(cwd, task.file), salesLines(mark));
  const best = (run) => Array.from({ length: 3 }, run).sort((a, b) => a.seconds - b.seconds)[0];
  const theirs = best(() => runPeer("read_csv.py", task, cwd));
  const ours = best(() => runApart(import.meta.url, task, cwd));
  requireClose("tables", ours.sums, theirs.sums, 1e-9);
  // The text is copied from the system's cache and then read, and the table is about as large.
  return { peer: "Polars", theirs, ours, work: { memory: 4 * BYTES }, note: "equal column sums" };
}

export const cases = {
  csv: (cwd) => compare("", cwd),
  "csv-quoted": (cwd) => compare('"', cwd),
};
