import { defineModel, tft } from "@foretide/models";
import { Table } from "@foretide/preprocess";
import { describe, expect, it } from "vitest";
import { evaluate, loadModel } from "../src/index.js";
import { forecastByWorkflow } from "../src/internal.js";
import { failure, month, run, warningOf, wobble } from "./helpers.js";

const [LENGTH, EFFECT] = [60, 30];

/** Eight shops, in which a promotion adds 30. Its future is on, off, on. */
const ROWS = Array.from({ length: 8 * (LENGTH + 3) }, (_, row) => {
  const [shop, t] = [Math.floor(row / (LENGTH + 3)), row % (LENGTH + 3)];
  const promo = Number(t < LENGTH ? wobble(row + 1) > 0.2 : t !== LENGTH + 1);
  const past = (value) => (t < LENGTH ? value : null);
  return {
    id: `s${shop}`,
    region: shop < 3 ? "north" : "south",
    date: month(t),
    promo,
    deal: promo ? "yes" : "no",
    price: 5 + wobble(row + 0.3),
    rain: past(wobble(row + 0.7)),
    y: past(100 + 2 * shop + EFFECT * promo + 4 * wobble(row + 0.5)),
  };
});
const TABLE = Table.fromRows(ROWS);
const ROLES = { id: ["id"], target: "y", known: ["promo", "price"], ignore: ["deal"] };
const fit = (model, options) => run(TABLE, { ...ROLES, models: [model], windows: 1, ...options });
const sum = (values) => values.reduce((a, b) => a + b, 0);

function expectEffect({ contributions }, effect = EFFECT) {
  const on = contributions.toRows().filter(({ date }) => date !== month(LENGTH + 1));
  const found = sum(on.map(({ contribution }) => contribution)) / on.length;
  expect(Math.abs(found / effect - 1)).toBeLessThan(0.2);
}

/** Forecasts 10 times the promotion plus the price, and explains itself as it is told to. */
const formula = (explain) =>
  defineModel({
    name: "formula",
    fit: () => ({}),
    predict(_, { covariates }) {
      const future = (name) => covariates.find((column) => column.name === name).future;
      return { values: future("price").map((price, at) => price + 10 * future("promo")[at]) };
    },
    explain,
  })();

describe("baselines", () => {
  it.each(["glm", "gbm"])("%s recovers a planted promotion, also once saved", async (name) => {
    const model = await loadModel((await fit(name)).model.toBytes());
    const result = await model.explain(TABLE, { without: ["promo"] });
    expectEffect(result);
    expect(result.forecast.toRows()).toEqual((await model.predict(TABLE)).forecast.toRows());
    expect(result.importances).toBeNull();
    expect(result.features.toRows()).toContainEqual(
      expect.objectContaining({ feature: expect.stringMatching(/^promo/), selected: "true" }),
    );
  });

  it("a workflow model recovers it, and classes move their probabilities", async () => {
    const fitBy = (more) =>
      forecastByWorkflow(TABLE, {
        ...ROLES,
        horizon: 3,
        models: ["gbm"],
        workflow: { historyLength: 1, ...more },
      });
    expectEffect(await (await fitBy()).model.explain(TABLE, { without: ["promo"] }));
    const { model } = await fitBy({ thresholds: [122] });
    const result = await model.explain(TABLE, { without: ["promo"] });
    const [low, high] = result.contributions.toRows();
    expect(high.contribution).toBeGreaterThan(0.5);
    expect(low.contribution).toBeCloseTo(-high.contribution, 5);
    expect(sum(result.reportData().baseline.classes.map((c) => c.baseline))).toBeCloseTo(24, 3);
  });

  it("sets values in the table's units, before series are summed", async () => {
    const { model } = await fit(formula(), { spatialScale: ["region"], aggregation: "sum" });
    const result = await model.explain(TABLE, { without: { PROMO: 0, price: 5.25 } });
    const baselines = result.contributions.toRows().map(({ baseline }) => baseline);
    expect(baselines).toEqual([15.75, 15.75, 15.75, 26.25, 26.25, 26.25]);
    const planned = sum(
      ROWS.filter(({ y }) => y === null).map((row) => row.price + 10 * row.promo),
    );
    const { total, steps, series } = result.reportData().baseline;
    for (const parts of [[total], steps, series])
      expect(sum(parts.map(({ contribution }) => contribution))).toBeCloseTo(planned - 126);
  });

  it("takes a label for a categorical", async () => {
    const { model } = await fit("glm", { known: ["deal"], ignore: ["promo", "price"] });
    expectEffect(await model.explain(TABLE, { without: { deal: "no" } }));
    expect(await failure(model.explain(TABLE, { without: ["deal"] }))).toMatch(
      /BAD_OPTION: "deal" holds labels.*--without deal=LABEL.*"no"/,
    );
  });

  it("refuses what cannot be switched off, and warns of what says little", async () => {
    const { model } = await fit("naive");
    const refusal = (without) => failure(model.explain(TABLE, { without }));
    expect(await refusal(["rain"])).toMatch(/known only afterwards.*"promo", "price".*--known/);
    expect(await refusal(["region"])).toMatch(/a fixed fact/);
    expect(await refusal(JSON.parse('{"__proto__":1}'))).toMatch(/"__proto__" is no covariate/);
    expect(await refusal({ price: "low" })).toMatch(/holds numbers/);
    expect(await refusal([])).toMatch(/must name a column/);
    const result = await model.explain(TABLE, { without: ["price"] });
    expect(warningOf(result, "UNSEEN_BASELINE")).toMatch(/"price" to 0/);
    expect(warningOf(result, "NO_EFFECT")).toMatch(/naive does not use them/);
    expect([result.features, result.importances, result.attention]).toEqual([null, null, null]);
  });
});

describe("importances and attention", () => {
  it("are averaged over the series, and dated", async () => {
    const first = Float64Array.of(1, 0, 0, 0, 0, 0, 0, 1);
    const { model, features, summary } = await fit(
      formula(() => ({
        importances: [
          { role: "future", variable: "price", values: first },
          { role: "future", variable: "promo", values: first.map((value) => 1 - value) },
        ],
        attention: Float64Array.from([...first].flatMap((value) => [value, 1 - value])),
      })),
    );
    const result = await model.explain(TABLE);
    const overall = [
      { role: "future", variable: "promo", importance: 0.75 },
      { role: "future", variable: "price", importance: 0.25 },
    ];
    expect(result.importances.toRows()).toEqual(overall);
    expect(summary.importances).toEqual(overall);
    expect(features.toRows()[1]).toMatchObject({ rank: 2, feature: "price", relevance: 0.25 });
    expect(result.seriesImportances.toRows()[3]).toEqual({
      id: "s1",
      ...overall[0],
      importance: 1,
    });
    expect(result.attention.toRows()).toEqual([
      { offset: -2, attention: 0.25 },
      { offset: -1, attention: 0.75 },
    ]);
    expect(result.seriesAttention.toRows()[3]).toEqual({
      id: "s1",
      date: month(LENGTH - 1),
      offset: -1,
      attention: 1,
    });
  });

  it("that do not fit cost no forecast", async () => {
    const values = Float64Array.of(1);
    const wrong = formula(() => ({ importances: [{ role: "static", variable: "a", values }] }));
    const { summary, model } = await fit(wrong);
    expect(warningOf(summary, "NO_EXPLANATION")).toMatch(/does not fit the 8 series/);
    expect(await failure(model.explain(TABLE))).toMatch(/^BAD_MODEL/);
  });

  it("of the TFT are shares, and its baseline recovers the promotion", async () => {
    const result = await fit(tft({ steps: 200, hiddenSize: 8, batchSize: 32 }));
    const explained = await result.model.explain(TABLE, { without: ["promo"] });
    expectEffect(explained);
    const future = explained.importances.toRows().filter(({ role }) => role === "future");
    expect(future.map(({ variable }) => variable)).toEqual(
      expect.arrayContaining(["promo", "price"]),
    );
    expect(sum(future.map(({ importance }) => importance))).toBeCloseTo(1, 4);
    expect(sum(explained.attention.toRows().map(({ attention }) => attention))).toBeCloseTo(1, 4);
    expect(result.reportData().drivers).toEqual(explained.reportData().drivers);
  }, 120_000);
});

it("gives accuracy and bias by a static column and the period", async () => {
  const rows = (name, values) =>
    Table.fromRows(
      values.map((value, at) => ({
        id: "abc"[at >> 1],
        ...(name === "y" && { region: at < 4 ? "north" : "south" }),
        date: month(at % 2),
        [name]: value,
      })),
    );
  const { scores } = await evaluate(
    rows("forecast", [12, 10, 7, 20, 5, 1]),
    rows("y", [10, 10, 10, 10, 1, 0]),
    { by: ["region", "date"], target: "y" },
  );
  const near = (value) => expect.closeTo(value, 9);
  expect(scores.toRows().map(({ region, accuracy, bias }) => [region, accuracy, bias])).toEqual([
    ["north", near(75), near(-5)],
    ["north", near(50), near(50)],
    ["south", near(-300), near(400)],
    ["south", null, null],
  ]);
});
