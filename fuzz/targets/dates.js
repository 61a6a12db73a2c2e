// One time per line, read as a column.

import assert from "node:assert/strict";
import { futureRows, Table, toPanel } from "../../packages/preprocess/dist/index.js";
import { chosenBy } from "../mutate.js";

export const seeds = [
  "2024-01-31|2024-02-29|2024-03-31",
  "2024-10-27T01:00+02:00|2024-10-27T02:00+02:00|2024-10-27T02:00+01:00",
  "2024-03-30T23:00:00.000Z|2024-03-31T22:00:00.000Z|2024-04-01T22:00:00.000Z",
  "30/01/24|31/01/24|01/02/24",
  "24-01-30|24-01-31|24-02-01",
  "3/31/2024 11:00 PM|4/1/2024 12:00 AM",
  "Wed, 4th March 2020|Thu, 5th March 2020",
  "Mar-24|Apr-24",
  "2020Q4|Q1 2021",
  "2020-W53|2021-W01-1",
  "202012|202101",
  "20240228|20240229",
  "2019-20|2020-21",
  "2024年1月1日|2024年1月2日",
  "9996-01-01|9997-01-01",
  "0001-01-01 00:00:00.5|0001-01-01 00:00:01",
  "-1|0|1",
].map((times) => times.replaceAll("|", "\n"));

export const words = [
  "-",
  "/",
  ".",
  ":",
  "T",
  "Z",
  "+14:00",
  "-2359",
  "Q",
  "W",
  "pm",
  "dec",
  "24:00",
  "0000",
  "9999-12-31",
  "\n",
];

const OPTIONS = [
  ...Array(6).fill({}),
  ...["day-first", "month-first", "year-first"].map((dateOrder) => ({ dateOrder })),
  ...["monthly", "weekly", "business-daily", "hourly", "integer"].map((frequency) => ({
    frequency,
  })),
];

const panelOf = (t, options) =>
  toPanel(Table.fromColumns({ t, y: t.map((_, row) => row) }), {
    id: [],
    time: "t",
    target: "y",
    threads: 1,
    ...options,
  });

export async function run(input) {
  const times = String(input).split("\n");
  const panel = await panelOf(times, { horizon: 2, ...chosenBy(input, OPTIONS) });
  assert.equal(panel.target.filter(Number.isFinite).length, times.length, "a row was lost");
  const [next, after] = futureRows(panel, 2).toColumns().t;
  assert.notEqual(next, after, "two steps have one time");
  return `${panel.frequency.replace(/\d+/, "")} ${panel.schema.dateOrder} ${String(next).length}`;
}
