// Fits each network with its defaults on Stallion without the last six months, and scores it on them.
// Usage: npm run bench:networks -- DATA_DIR [MODEL...]

import { resolve } from "node:path";
import { MAE } from "@foretide/metrics";
import { networkModels } from "@foretide/models/internal";
import { readTable, Table, toPanel } from "@foretide/preprocess";

const [folder, ...names] = process.argv.slice(2);
if (folder === undefined) {
  console.error("Give the folder that holds stallion.parquet.");
  process.exit(2);
}

const HORIZON = 6;
const roles = { id: ["agency", "sku"], time: "date", target: "volume" };
/** As in pytorch-forecasting's tutorial: prices, discounts and special days are known ahead. */
const known = `price_regular discount_in_percent easter_day good_friday new_year christmas labor_day
independence_day revolution_day_memorial regional_games beer_capital music_fest`.split(/\s/);

const table = await readTable(resolve(process.env.INIT_CWD ?? ".", folder, "stallion.parquet"));
const { actual } = (await toPanel(table, roles)).holdOut(HORIZON);
const rows = table
  .toRows()
  .map((row) => (new Date(row.date) >= new Date("2017-07-01") ? { ...row, volume: null } : row));
const ignore = ["timeseries", "__index_level_0__"].filter((name) => table.find(name));
const training = await toPanel(Table.fromRows(rows), { ...roles, known, ignore, horizon: HORIZON });

console.log("| Model | Seed | MAE | Seconds |\n|---|---|---|---|");
for (const model of networkModels.filter(
  ({ name }) => names.length === 0 || names.includes(name),
)) {
  for (const seed of model.name === "tft" ? [0, 1, 2] : [0]) {
    const start = performance.now();
    const { values } = await (await model.fit(training, { horizon: HORIZON, seed })).predict(
      training,
    );
    const seconds = (performance.now() - start) / 1000;
    // As the command does for data with no negative value.
    const score = new MAE().score(
      values.map((value) => Math.max(value, 0)),
      actual,
    );
    console.log(`| ${model.name} | ${seed} | ${score.toFixed(1)} | ${seconds.toFixed(0)} |`);
  }
}
