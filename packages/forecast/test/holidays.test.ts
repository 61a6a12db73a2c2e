import { gbm } from "@foretide/models";
import { Table } from "@foretide/preprocess";
import { expect, test } from "vitest";
import { forecast, loadModel } from "../src/index.js";

/** Germany's nine, from 2021 until Easter 2024. */
const FIXED = ["01-01", "05-01", "10-03", "12-25", "12-26"];
const MOVING = {
  2021: ["04-02", "04-05", "05-13", "05-24"],
  2022: ["04-15", "04-18", "05-26", "06-06"],
  2023: ["04-07", "04-10", "05-18", "05-29"],
  2024: ["03-29", "04-01"],
};

function salesUntil(last) {
  const rows = [];
  for (let time = Date.UTC(2021, 0); time <= Date.parse(last); time += 86_400_000) {
    const date = new Date(time).toISOString().slice(0, 10);
    const closed = [...FIXED, ...MOVING[date.slice(0, 4)]].includes(date.slice(5));
    for (const shop of ["a", "b", "c"])
      rows.push({ shop, date, sales: (closed ? 20 : 100) + 5 * Math.sin(rows.length ** 2) });
  }
  return Table.fromRows(rows);
}

test("a saved model foresees holidays with no future table", async () => {
  const { model } = await forecast(salesUntil("2024-02-01"), {
    horizon: 7,
    holidays: "DE",
    preset: "fast",
    windows: 1,
    models: [gbm({ history: 56, features: "all", loss: "squared", maxExamples: 8000, trees: 40 })],
  });
  const again = await loadModel(model.toBytes());
  const { values } = (await again.predict(salesUntil("2024-03-26"))).forecast.column("forecast");
  // Good Friday and Easter Monday.
  expect([...values.subarray(0, 7)].map((value) => Number(value < 60))).toEqual([
    0, 0, 1, 0, 0, 1, 0,
  ]);
});
