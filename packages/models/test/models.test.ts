import { Table, toPanel } from "@foretide/preprocess";
import { describe, expect, test } from "vitest";
import { defineLearner, gbm, glm, knn, naive, nn, seasonalNaive } from "../src/index.js";

const wobble = (seed) => (Math.abs(Math.sin(seed * 12.9898) * 43_758.5453) % 1) - 0.5;
const rowsOf = (series, length, row) =>
  Array.from({ length: series * length }, (_, at) => ({
    id: `s${Math.floor(at / length)}`,
    t: at % length,
    ...row(at % length, Math.floor(at / length), at),
  }));
const panelOf = (rows, options?) =>
  toPanel(Table.fromRows(rows), { id: "id", target: "y", ...options });
const forecastOf = async (model, panel, options) => [
  ...(await (await model.fit(panel, options)).predict(panel)).values,
];

test("the naive models repeat the last value and the last season", async () => {
  const panel = await panelOf([
    ...rowsOf(1, 5, (t) => ({ y: t + 1 })),
    { id: "short", t: 0, y: 9 },
  ]);
  expect(await forecastOf(naive(), panel, { horizon: 2 })).toEqual([5, 5, 9, 9]);
  expect(await forecastOf(seasonalNaive(), panel, { horizon: 4, season: 3 })).toEqual([
    3, 4, 5, 3, 9, 9, 9, 9,
  ]);
});

test("a bad option fails at once, and by name", () => {
  expect(() => gbm({ tree: 5 })).toThrow(/gbm: there is no option "tree". The options are trees/);
  expect(() => glm({ l1Ratio: 2 })).toThrow(/l1Ratio must be 1 or less \(got 2\)/);
  expect(() => knn({ history: 0 })).toThrow(/history must be/);
  expect(() => naive({ season: 2 })).toThrow(/takes none/);
});

describe.each([
  ["glm", glm],
  ["knn", knn],
  ["gbm", gbm],
  ["nn", nn],
])("%s", (_, create) => {
  test("continues a trend with a season", async () => {
    const y = (t, s) => (s + 1) * (100 + 2 * t + [0, 10, -5, 20][t % 4]);
    const values = await forecastOf(
      create(),
      await panelOf(rowsOf(5, 60, (t, s) => ({ y: y(t, s) }))),
      { horizon: 4, season: 4 },
    );
    for (const [at, value] of values.entries())
      expect(value / y(60 + (at % 4), Math.floor(at / 4))).toBeCloseTo(1, 2);
  });

  test.each([
    ["numeric", [0, 1]],
    ["categorical", ["no", "yes"]],
  ])("uses a known %s covariate", async (_, labels) => {
    const rows = rowsOf(20, 82, (t, _, at) => {
      const on = t < 80 ? Number(wobble(at) > 0.2) : t - 80;
      return { promo: labels[on], y: t < 80 ? 100 + 50 * on + wobble(at + 0.5) : null };
    });
    const values = await forecastOf(create({ features: 8 }), await panelOf(rows, { horizon: 2 }), {
      horizon: 2,
    });
    const meanAt = (step) =>
      values.filter((_, at) => at % 2 === step).reduce((sum, value) => sum + value) / 20;
    expect(Math.abs(meanAt(0) - 100)).toBeLessThan(12);
    expect(Math.abs(meanAt(1) - 150)).toBeLessThan(12);
  });

  test("pitfall 15: a new category goes to the unknown slot, with a warning", async () => {
    const rows = (kind) =>
      rowsOf(3, 30, (_, s, at) => ({ kind: s === 2 ? kind : "shop", y: 50 + wobble(at) }));
    const fitted = await create().fit(await panelOf(rows("kiosk")), { horizon: 1 });
    const { values, warnings } = await fitted.predict(await panelOf(rows("van")));
    expect(Math.abs(values[2] - 50)).toBeLessThan(1);
    expect(warnings).toEqual([
      { code: "NEW_CATEGORIES", message: expect.stringMatching(/"kind".*"van"/) },
    ]);
  });
});

test("a leading indicator ranks first after the step", async () => {
  const rows = rowsOf(10, 80, (_, __, at) => ({
    orders: wobble(at),
    noise: wobble(at + 0.3),
    y: 10 + wobble(at - 1),
  }));
  const { features } = await glm({ features: 3 }).fit(await panelOf(rows), { horizon: 1 });
  expect(
    features
      .slice(0, 3)
      .map(({ feature }) => feature)
      .join(),
  ).toMatch(/^steps ahead,.*orders/);
  expect(features.filter(({ selected }) => selected)).toHaveLength(3);
});

test("pitfall 13: filled values, zero weights and padding are never learned from", async () => {
  let seen = { weights: [], target: [] };
  const spy = defineLearner({
    name: "spy",
    fit(rows) {
      seen = rows;
    },
    predict: (_, [column]) => column,
  });
  const rows = [1, 3, null, 2, 6, 4, 8, 5, 9, null, 7].map((y, t) => ({
    id: "a",
    t,
    y,
    w: t === 5 ? 0 : t + 1,
  }));
  await spy().fit(await panelOf(rows, { weight: "w" }), { horizon: 1 });
  // Of the targets at 5 to 10, which have enough history, 5 has no weight and 9 is filled.
  expect([...seen.weights]).toEqual([7, 8, 9, 11]);
  // (8 - 4) over the mean change of 1, 3, 3, 2, 6, 4.
  expect(seen.target[0]).toBeCloseTo(4 / 1.8, 6);
});

test("candidates on one panel share their features", async () => {
  const buffers = new Set();
  const spy = defineLearner({
    name: "spy",
    fit: ({ target }) => void buffers.add(target.buffer),
    predict: () => [],
  });
  const panel = await panelOf(rowsOf(2, 40, (_, __, at) => ({ y: wobble(at) })));
  const shared = new Map();
  for (const model of spy().candidates({
    preset: "balanced",
    horizon: 2,
    season: 4,
    optimum: "median",
  }))
    await model.fit(panel, { horizon: 2, shared });
  expect(buffers.size).toBe(1);
});
