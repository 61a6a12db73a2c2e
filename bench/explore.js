// The links of `explore` against the same calls in Python.
// Run by itself, it writes a large panel to try the report on: node bench/explore.js FILE

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readTable, toPanel } from "@foretide/preprocess";
import { explore } from "@foretide/preprocess/explore";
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

export const cases = {
  async links(cwd) {
    const task = {
      file: join(cwd, "sales.csv"),
      id: ["store", "item"],
      target: "units",
      numeric: ["price", "temperature"],
    };
    await writeFile(task.file, sales(2));
    const theirs = runPeer("links.py", task, cwd);
    const start = performance.now();
    const panel = await toPanel(await readTable(task.file), {
      id: task.id,
      target: task.target,
      ignore: ["promotion"],
    });
    const { correlations } = await explore(panel);
    const seconds = (performance.now() - start) / 1000;
    const means = ["pearson", "spearman", "mi"].map((name, at) => {
      const sum = correlations.column(name).values.reduce((a, b) => a + b);
      const [ours, peer] = [sum, theirs.sums[at]].map((one) =>
        (one / correlations.rowCount).toFixed(5),
      );
      return `${name} ${ours} against ${peer}`;
    });
    return {
      peer: "statsmodels and scikit-learn",
      seconds,
      peerSeconds: theirs.seconds,
      note: `mean ${means.join("; ")}`,
    };
  },
};

if (process.argv[1] === fileURLToPath(import.meta.url))
  await writeFile(process.argv[2], sales(100));
