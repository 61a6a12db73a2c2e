// A CSV file of 500 MB to a table, in Foretide and in Polars. Each runs in its own process.

import { execFileSync } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readTable } from "@foretide/preprocess";
import { noiseFrom } from "./noise.js";
import { runPeer } from "./python.js";

const SELF = fileURLToPath(import.meta.url);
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
async function runHere({ file }) {
  const start = performance.now();
  const table = await readTable(file);
  const seconds = (performance.now() - start) / 1000;
  const bytes = 1024 * process.resourceUsage().maxRSS;
  const total = ({ values, codes, levels }) =>
    values?.reduce((sum, value) => sum + (value || 0), 0) ??
    codes.reduce((sum, code) => sum + levels[code].length, 0);
  const sums = Object.fromEntries(table.columns.map((column) => [column.name, total(column)]));
  return { seconds, bytes, sums };
}

async function compare(mark, cwd) {
  const task = { file: "sales.csv" };
  await writeFile(join(cwd, task.file), salesLines(mark));
  const best = (run) => Array.from({ length: 3 }, run).sort((a, b) => a.seconds - b.seconds)[0];
  const theirs = best(() => runPeer("read_csv.py", task, cwd));
  const ours = best(() =>
    JSON.parse(execFileSync(process.execPath, [SELF, JSON.stringify(task)], { cwd })),
  );
  for (const name of Object.keys({ ...ours.sums, ...theirs.sums })) {
    if (!(Math.abs(ours.sums[name] / theirs.sums[name] - 1) < 1e-9))
      throw new Error(`The two sides' tables differ in ${name}.`);
  }
  const gigabytes = ({ bytes }) => `${(bytes / 1e9).toFixed(2)} GB`;
  const note = `equal column sums; peak memory ${gigabytes(ours)} against ${gigabytes(theirs)}`;
  return { peer: "Polars", seconds: ours.seconds, peerSeconds: theirs.seconds, note };
}

export const cases = {
  csv: (cwd) => compare("", cwd),
  "csv-quoted": (cwd) => compare('"', cwd),
};

if (process.argv[1] === SELF)
  console.log(JSON.stringify(await runHere(JSON.parse(process.argv[2]))));
