import { readTable } from "@foretide/preprocess";
import { expect, test } from "vitest";
import { evaluate } from "../src/index.js";
import { failure, warningOf } from "./helpers.js";

const FORECAST =
  "shop,day,forecast,q0.1,q0.9\na,2024-01-04,12,8,13\na,2024-01-05,12,8,13\nb,2024-01-04,0,0,1\nb,2024-01-05,6,0,9";
const PAST =
  "a,1/1/2024,north,4\na,1/2/2024,north,8\na,1/3/2024,north,6\nb,1/2/2024,south,1\nb,1/3/2024,south,2\n";
const LATER = "b,1/5/2024,south,5\nb,1/4/2024,south,0\na,1/4/2024,north,10\na,1/5/2024,north,20\n";
const read = (text) => readTable(Buffer.from(text));
const actuals = (rows) => read(`shop,day,region,units\n${rows}`);
const scored = async (rows, options?) =>
  evaluate(await read(FORECAST), await actuals(rows), {
    dateOrder: "month-first",
    season: 1,
    ...options,
  });

test("scores match a hand calculation", async () => {
  // The errors are 2, 8, 0 and 1; the histories change by 3 and by 1 a step.
  const [row] = (await scored(PAST + LATER)).scores.toRows();
  const expected = {
    points: 4,
    MAE: 2.75,
    RMSE: Math.sqrt(69 / 4),
    WAPE: 11 / 35,
    MASE: (10 / 3 + 1) / 4,
    IntervalCoverage: 0.75,
    accuracy: 100 * (1 - 11 / 35),
    bias: 100 * (30 / 35 - 1),
  };
  for (const [name, value] of Object.entries(expected))
    expect(row[name], name).toBeCloseTo(value, 10);
});

test("history may come in a table of its own", async () => {
  const { scores } = await scored(LATER, { history: await actuals(PAST), metrics: ["MASE"] });
  expect(scores.toRows()[0].MASE).toBeCloseTo((10 / 3 + 1) / 4, 10);
  expect(warningOf(await scored(LATER, { metrics: ["MASE"] }), "UNDEFINED_METRIC")).toMatch(
    /4 of 4.*--history/,
  );
});

test.each([
  ["shop", { a: 5, b: 0.5 }],
  ["region", { north: 5, south: 0.5 }],
  ["step", { 1: 1, 2: 4.5 }],
  ["day", { "2024-01-04": 1, "2024-01-05": 4.5 }],
])("scores by %s", async (by, expected) => {
  const { scores } = await scored(LATER, { by: [by], metrics: ["MAE"] });
  expect(Object.fromEntries(scores.toRows().map((row) => [row[by], row.MAE]))).toEqual(expected);
});

test("a forecast row with no actual is an error, unless asked to be left out", async () => {
  const first = "a,1/4/2024,north,10\nb,1/4/2024,south,0\n";
  expect(await failure(scored(first))).toMatch(
    /UNMATCHED_ROWS.*2 forecast rows of 4: "a" "2024-01-05".*--partial/,
  );
  expect((await scored(first, { partial: true, metrics: ["MAE"] })).scores.toRows()).toMatchObject([
    { points: 2, MAE: 1 },
  ]);
});

test("pitfall 24: MAPE says how many points it left out", async () => {
  expect(warningOf(await scored(LATER, { metrics: ["MAPE"] }), "UNDEFINED_METRIC")).toContain(
    "1 of 4 points",
  );
});

test("a quantile metric takes the forecast's levels, and names one that it lacks", async () => {
  expect(
    (await scored(LATER, { metrics: ["IntervalCoverage"] })).scores.toColumns().points,
  ).toEqual([4]);
  expect(await failure(scored(LATER, { metrics: ["QuantileLoss(quantiles=[0.3])"] }))).toMatch(
    /needs the column "q0.3"/,
  );
});

test("history that runs into the forecast is cut before it", async () => {
  const { scores } = await scored(LATER, {
    history: await actuals(PAST + LATER),
    metrics: ["MASE"],
  });
  expect(scores.toRows()[0].MASE).toBeCloseTo((10 / 3 + 1) / 4, 10);
});

test("actuals of a finer frequency are refused", async () => {
  const coarse = await read("shop,day,forecast\na,2024-01-01,1\na,2024-01-04,1");
  expect(
    await failure(evaluate(coarse, await actuals(PAST + LATER), { dateOrder: "month-first" })),
  ).toMatch(/FREQUENCY_MISMATCH/);
});
