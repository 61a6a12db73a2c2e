// The links of `explore` against the same calls in Python.
// Run by itself, it writes a large panel to try the report on: node bench/explore.js FILE

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readTable, toPanel } from "@foretide/preprocess";
import { explore } from "@foretide/preprocess/explore";
import { bestOf, requireClose, runApart } from "./measure.js";
import { noiseFrom } from "./noise.js";
import { runPeer } from "./python.js";

const REGIONS = ["North", "South", "East", "West", "Centre"];

/** Three years of weekly sales of 300 items in each store, driven by a season, the price and promotions. */
function* sales(stores) {
  const noise = noiseFrom(1);
  const weeks = Array.from({ length: 156 }, (_, week) =>
    new Date(Date.UTC(2021, 0, 4 + 7 * week)).toISOString().slice(0, 10),
  );
  yield "store,item,region,category,week,units,price,temperature,promotion\n";
  for (let store = 0; store < stores; store++) {
    for (let item = 0; item < 300; item++) {
      const [level, keys] = [
        Math.exp(3 + 5 * noise()),
        [`S${store}`, `I${item}`, REGIONS[store % 5], `C${item % 12}`],
      ];
      const rows = weeks.map((date, week) => {
        const [price, promoted] = [10 + 3 * noise(), noise() > 0.35];
        const season = 1 + (item % 3) * 0.25 * Math.sin((2 * Math.PI * week) / 52);
        const units = level * season * (promoted ? 1.7 : 1) * (10 / price) ** 2 * (1 + noise());
        const numbers = [units, price, 12 + 10 * noise()].map((value) => value.toFixed(4));
        return `${[...keys, date, ...numbers, promoted ? "yes" : "no"]}\n`;
      });
      yield rows.join("");
    }
  }
}

export async function measure({ file, id, target }) {
  const { result, ...cost } = await bestOf(1, async () =>
    explore(await toPanel(await readTable(file), { id, target, ignore: ["promotion"] })),
  );
  const total = (name) => result.correlations.column(name).values.reduce((a, b) => a + b);
  return { ...cost, sums: ["pearson", "spearman", "mi"].map(total) };
}

export const cases = {
  async links(cwd) {
    const numeric = ["price", "temperature"];
    const task = { file: "sales.csv", id: ["store", "item"], target: "units", numeric };
    await writeFile(join(cwd, task.file), sales(2));
    const theirs = runPeer("links.py", task, cwd);
    const ours = runApart(import.meta.url, task, cwd);
    requireClose("links", ours.sums, theirs.sums, 1e-4);
    const note = "mean Pearson, Spearman and mutual information equal to 1e-4";
    return { peer: "statsmodels and scikit-learn", theirs, ours, note };
  },
};

if (process.argv[1] === fileURLToPath(import.meta.url))
  await writeFile(process.argv[2], sales(100));
