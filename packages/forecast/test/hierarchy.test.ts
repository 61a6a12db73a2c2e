import { Table } from "@foretide/preprocess";
import fc from "fast-check";
import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { errorCovariance, shrinkage } from "../src/hierarchy/covariance.js";
import { minimumTrace } from "../src/hierarchy/mint.js";
import { reconcile } from "../src/hierarchy/reconcile.js";
import { sumUp, totalsOf } from "../src/hierarchy/tree.js";
import { evaluate, loadModel } from "../src/index.js";
import { failure, month, run, seasonal, warningOf, wobble } from "./helpers.js";

const SHOPS = [
  ["north", "oslo", 1, seasonal(10)],
  ["north", "oslo", 2, seasonal(40).map((y, t) => (t % 11 === 5 ? null : y))],
  ["north", "bodo", 3, seasonal(70).map((y, t) => (t < 50 ? null : y))],
  ["south", "rome", 4, seasonal(200)],
  // Falls to 0, where its bound binds.
  ["south", "bari", 5, seasonal(5).map((_, t) => Math.max(171 - 3 * t, 0))],
];
const rowsOf = (shops) =>
  shops.flatMap(([zone, city, shop, values]) =>
    values.flatMap((y, t) =>
      y === null
        ? []
        : { zone, city, shop, date: month(t), y, sky: ["sun", "rain"][(t + shop) % 2] },
    ),
  );
const table = Table.fromRows(rowsOf(SHOPS));
const OPTIONS = { id: "shop", target: "y", hierarchy: ["zone", "city"] };

/** Among rows of one time, each total is the sum of the shops under it. */
function expectSums(rows) {
  const groups = new Map();
  for (const row of rows) {
    const key = [row.date, row.cutoff, row.model].join();
    groups.set(key, [...(groups.get(key) ?? []), row]);
  }
  for (const group of groups.values()) {
    for (const total of group.filter(({ level }) => level !== "shop")) {
      const isUnder = (row) =>
        ["zone", "city"].every((by) => ["(all)", row[by]].includes(total[by]));
      const parts = group.filter((row) => row.level === "shop" && isUnder(row));
      expect(total.forecast).toBeCloseTo(
        parts.reduce((sum, row) => sum + row.forecast, 0),
        8,
      );
    }
  }
}

test("every level is labelled, and the totals are the sums of the data", async () => {
  const rows = [
    ["x", "a", [1, 2, 3]],
    ["x", "b", [10, 20, 30]],
    ["y", "c", [100, 200, 300]],
  ].flatMap(([zone, id, values]) => values.map((y, t) => ({ zone, id, t, y })));
  const options = { id: "id", time: "t", hierarchy: ["zone"], horizon: 1, models: ["naive"] };
  const { forecast, summary } = await run(Table.fromRows(rows), options);
  expect(forecast.toRows().map((row) => [row.level, row.zone, row.id, row.forecast])).toEqual([
    ["total", "(all)", "(all)", expect.closeTo(333, 9)],
    ["zone", "x", "(all)", expect.closeTo(33, 9)],
    ["zone", "y", "(all)", expect.closeTo(300, 9)],
    ["id", "x", "a", expect.closeTo(3, 9)],
    ["id", "x", "b", expect.closeTo(30, 9)],
    ["id", "y", "c", expect.closeTo(300, 9)],
  ]);
  expect(summary.hierarchy.levels).toEqual(
    [
      ["total", 1],
      ["zone", 2],
      ["id", 3],
    ].map(([level, series]) => ({ level, series, unreconciled: 1, reconciled: expect.closeTo(1) })),
  );
  const actuals = Table.fromColumns({
    zone: ["x", "x", "y"],
    id: ["a", "b", "c"],
    t: [3, 3, 3],
    y: [4, 40, 400],
  });
  const { scores, warnings } = await evaluate(forecast, actuals, {
    metrics: ["MAE"],
    by: ["zone"],
  });
  expect(scores.toColumns().MAE).toEqual([expect.closeTo(5.5), expect.closeTo(100)]);
  expect(warnings).toEqual([
    { code: "SKIPPED_TOTALS", message: expect.stringContaining("3 rows") },
  ]);
});

test.each(["mint", "bottom-up"])(
  "by %s, forecasts and backtests add up above the bound, also from the saved file",
  async (method) => {
    const options = { ...OPTIONS, reconcile: method, models: ["theta", "glm", "mstl"] };
    const { forecast, backtest, model } = await run(table, options);
    const rows = forecast.toRows();
    expect(rows.length).toBe(3 * (1 + 2 + 4 + 5));
    expectSums(rows);
    expectSums(backtest.toRows());
    for (const row of rows) {
      const ordered = [0, row["q0.1"], row.forecast, row["q0.9"]];
      expect(ordered).toEqual(ordered.toSorted((a, b) => a - b));
    }
    const saved = await loadModel(model.toBytes());
    expect((await saved.predict(table)).forecast.toRows()).toEqual(rows);

    const changed = [...SHOPS.slice(1), ["west", "cork", 6, seasonal(9)]];
    const newer = await saved.predict(Table.fromRows(rowsOf(changed)));
    expectSums(newer.forecast.toRows());
    expect(warningOf(newer, "NEW_SERIES")).toContain("cork");
    expect(warningOf(newer, "INCOMPLETE_SUM")).toContain("lacks 1 of the 12");
  },
);

test("nothing in the test window moves a reconciled backtest", async () => {
  const changed = rowsOf(SHOPS).map((row) => (row.date < month(57) ? row : { ...row, y: 1e4 }));
  const forecasts = async (data) =>
    (await run(data, { ...OPTIONS, models: ["theta", "glm"] })).backtest.toColumns().forecast;
  expect(await forecasts(Table.fromRows(changed))).toEqual(await forecasts(table));
});

test("a gap is shared by the variances, and a bound is kept by summing again", () => {
  // The total's variance is divided by its two parts.
  const covariance = { variances: Float64Array.of(4, 1, 1), factors: [] };
  const reconciled = (values) => {
    const [scales, bounds] = [Float64Array.of(1, 1, 1), new Float64Array(3)];
    const forecast = { values: Float64Array.from(values), scales, bounds };
    return [...reconcile(forecast, Int32Array.of(-1, 0, 0), covariance).values];
  };
  expect(reconciled([14, 4, 6])).toEqual([12, 5, 7]);
  expect(reconciled([3, 1, 10])).toEqual([8, 0, 8]);
});

test("MinT on any tree equals the textbook's dense formula", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(), { minLength: 2, maxLength: 14 }), fc.nat(4), (links, rank) => {
      const parents = Int32Array.from(links, (link, at) => (at === 0 ? -1 : link % at));
      const random = (seed) => Float64Array.from(links, (_, at) => wobble(seed * 31 + at + 1));
      const variances = random(1).map((value) => value + 0.6);
      const factors = Array.from({ length: rank }, (_, at) => random(at + 5));
      const [values, scales] = [random(2), random(3).map((value) => 10 ** (2 * value))];
      const ours = minimumTrace(values, scales, parents, { variances, factors });

      const leaves = [...parents.keys()].filter((at) => !totalsOf(parents).includes(at));
      const unit = (leaf) => values.map((_, at) => Number(at === leaf));
      const s = new Matrix(leaves.map((leaf) => sumUp(parents, unit(leaf)))).transpose();
      const w = Matrix.diag([...variances]);
      for (const row of factors) w.add(Matrix.columnVector(row).mmul(Matrix.rowVector(row)));
      const scaled = Matrix.diag([...scales])
        .mmul(w)
        .mmul(Matrix.diag([...scales]));
      const weighed = s.transpose().mmul(inverse(scaled));
      const dense = s
        .mmul(inverse(weighed.mmul(s)))
        .mmul(weighed)
        .mmul(Matrix.columnVector(values));
      expect([...ours]).toEqual(dense.to1DArray().map((value) => expect.closeTo(value, 7)));
    }),
    { seed: 1 },
  );
});

test("shrinkage is the variance of the correlations over their squares", () => {
  // The products are 1, 1, 1 and -1: a correlation of 0.5 with a variance of 0.25.
  const rows = (products) => products.map((product) => Float64Array.of(1, product));
  expect(shrinkage(rows([1, 1, 1, -1]))).toBeCloseTo(1, 12);
  // Here it is 0.75, with a variance of 0.5 / 8.
  expect(shrinkage(rows([1, 1, 1, 1, 1, 1, 1, -1]))).toBeCloseTo(0.0625 / 0.5625, 12);
});

test("very many series are weighed by their variances alone", () => {
  const outcome = {
    values: new Float64Array(40),
    actual: Float64Array.from({ length: 40 }, (_, at) => wobble((at % 20) + 1)),
    scales: Float64Array.of(1, 1),
    series: [0, 1],
  };
  expect([2, 400_000].map((size) => errorCovariance([outcome], size).factors.length)).toEqual([
    20, 0,
  ]);
});

test.each([
  [{ hierarchy: ["sky"] }, /UNKNOWN_COLUMN.*"sky".*"shop", "zone", "city"/],
  [{ hierarchy: ["zone", "Zone"] }, /twice/],
  [{ hierarchy: undefined, reconcile: "mint" }, /--hierarchy/],
])("%j is refused", async (options, message) => {
  expect(await failure(run(table, { ...OPTIONS, ...options }))).toMatch(message);
});

test("series that end early are refused, and can be run to the end", async () => {
  const ragged = Table.fromRows(rowsOf([...SHOPS, ["south", "rome", 6, seasonal(3, 55)]]));
  const options = { ...OPTIONS, models: ["theta"] };
  expect(await failure(run(ragged, options))).toMatch(/ends early.*"6".*--align-ends/);
  expectSums((await run(ragged, { ...options, alignEnds: true, fill: "zero" })).forecast.toRows());
});

test("a promotion's total counts each shop once, and a shop that sells nothing stays at 0", async () => {
  const rows = ["a", "b", "idle"].flatMap((shop, index) =>
    Array.from({ length: 42 }, (_, t) => {
      const promo = Number(t % 5 === 0);
      const sold = shop === "idle" ? 0 : 50 * (index + 1) + 20 * promo + Math.sin(t * t + index);
      return { shop, zone: index === 0 ? "north" : "south", t, promo, y: t < 40 ? sold : null };
    }),
  );
  const options = {
    id: "shop",
    time: "t",
    target: "y",
    known: ["promo"],
    hierarchy: ["zone"],
    horizon: 2,
    season: 1,
  };
  const { model, forecast } = await run(Table.fromRows(rows), { ...options, models: ["glm"] });
  expect(forecast.toRows().flatMap((row) => (row.shop === "idle" ? row.forecast : []))).toEqual([
    0, 0,
  ]);
  const explained = await model.explain(Table.fromRows(rows), { without: ["promo"] });
  // Two shops gain 20, in one of the two steps.
  expect(Math.abs(explained.reportData().baseline.total.contribution - 40)).toBeLessThan(8);

  const { summary } = await run(Table.fromRows(rows), { ...options, models: ["theta"] });
  expect(summary.warnings.find(({ code }) => code === "UNUSED_COLUMNS").message).toMatch(
    /100%.*theta.*"promo"/,
  );
});
