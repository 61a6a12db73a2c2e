import { Table } from "@foretide/preprocess";
import { describe, expect, test } from "vitest";
import { loadModel } from "../src/index.js";
import { forecastByWorkflow, prepareTables } from "../src/internal.js";
import { failure, run, warningOf, wobble } from "./helpers.js";

/** From Monday 1 January 2024. */
const day = (t) => new Date(Date.UTC(2024, 0, 1 + t)).toISOString().slice(0, 10);
const TOWNS = [
  ["a", "north"],
  ["b", "north"],
  ["c", "south"],
];
const table = (cells, length = 70) =>
  Table.fromRows(
    TOWNS.flatMap(([town, region], u) =>
      Array.from({ length }, (_, t) => ({ town, region, day: day(t), ...cells(t, u) })),
    ),
  );
const EDGES = Table.fromRows([
  { from: "a", to: "b" },
  { from: "b", to: "c" },
]);
const OLS = { glm: { alpha: 0, tol: 1e-12 } };
const again = async ({ model }, data, options?) =>
  (await (await loadModel(model.toBytes())).predict(data, options)).forecast.toRows();

describe("the automatic job", () => {
  test("turns running totals by town and day into new values by region and week", async () => {
    const totals = table((t, u) => ({ y: (u + 1) * t }));
    const result = await run(totals, {
      horizon: 2,
      cumulative: ["y"],
      spatialScale: ["region"],
      temporalScale: "weekly",
      aggregation: "sum",
      models: ["naive"],
    });
    expect(result.forecast.toRows().map((row) => [row.region, row.day, row.forecast])).toEqual([
      ["north", day(70), 21],
      ["north", day(77), 21],
      ["south", day(70), 21],
      ["south", day(77), 21],
    ]);
    expect(await again(result, totals)).toEqual(result.forecast.toRows());
  });

  test.each(["differential", "cumulative", "moving average"])(
    "maps a %s target back",
    async (targetMode) => {
      const data = table((t, u) => ({ y: targetMode === "cumulative" ? u + 1 : (u + 1) * t }));
      const result = await run(data, { targetMode, models: ["glm"] });
      const expected = targetMode === "cumulative" ? [1, 1, 1] : [70, 71, 72];
      expect(result.forecast.toColumns().forecast.slice(0, 3)).toEqual(
        expected.map((value) => expect.closeTo(value, 1)),
      );
      expect(await again(result, data)).toEqual(result.forecast.toRows());
    },
  );

  test("forecasts under a scenario, which predict can change", async () => {
    const price = (t, u) => 1 + Math.floor(3 * (wobble(t + 90 * u) + 0.5));
    const data = table(
      (t, u) => ({ price: price(t, u), y: 100 - 20 * price(t, u) + wobble(t + 0.3) }),
      120,
    );
    const result = await run(data, {
      known: ["price"],
      scenario: "min",
      horizon: 1,
      season: 1,
      models: ["glm"],
    });
    for (const { forecast } of result.forecast.toRows())
      expect(Math.abs(forecast - 80)).toBeLessThan(8);
    for (const { forecast } of await again(result, data, { scenario: { price: "max" } }))
      expect(Math.abs(forecast - 40)).toBeLessThan(8);
    expect(await failure(run(data, { scenario: "min" }))).toMatch(/none. Name them with --known/);
  });

  test("a scenario reaches the neighbours' means, and an empty layer is no obstacle", async () => {
    const data = table((t, u) => ({ price: 10 * u + (t % 3), y: t }), 9);
    const options = {
      target: "y",
      known: ["price"],
      scenario: { price: "max" },
      neighbours: EDGES,
      neighbourLayers: 2,
      horizon: 1,
      historyLength: { y: 2 },
    };
    const { historical } = await prepareTables(data, options);
    expect(historical[1].toRows().at(-2)).toMatchObject({
      "spatial id": "b",
      "price t+1": 12,
      "price_l1 t+1": (2 + 22) / 2,
      "price_l2 t+1": null,
      "y_l1 t-1": 7,
    });
  });

  test("years with quarters or months are dates, whose periods and gaps are real", async () => {
    const quarters = [2020, 2021, 2022].flatMap((year) =>
      [1, 2, 3, 4].map((quarter) => ({ year, quarter, y: year })),
    );
    const yearly = await run(Table.fromRows(quarters), {
      time: ["year", "quarter"],
      temporalScale: "yearly",
      horizon: 1,
      models: ["naive"],
    });
    expect(yearly.forecast.toRows()).toMatchObject([{ date: "2023-01-01", forecast: 2022 }]);
    const months = Table.fromRows(["Jan", "Feb", "Apr"].map((m, y) => ({ year: 2020, m, y })));
    const { forecast, summary } = await run(months, {
      time: ["year", "m"],
      horizon: 1,
      models: ["naive"],
    });
    expect([forecast.toRows()[0].date, warningOf(summary, "FILLED_GAPS")]).toEqual([
      "2020-05-01",
      expect.stringContaining("2020-03-01"),
    ]);
    const skipping = quarters
      .filter((_, at) => at !== 5)
      .map(({ quarter, ...row }) => ({ ...row, term: quarter }));
    expect(await failure(run(Table.fromRows(skipping), { time: ["year", "term"] }))).toMatch(
      /GAPS.*"2021\/2"/,
    );
  });

  test("numbers times that come in several columns", async () => {
    const rows = [2020, 2021].flatMap((year) =>
      [2, 10, 1].map((period) => ({ year, period, y: year + period })),
    );
    const { forecast } = await run(Table.fromRows(rows), {
      time: ["year", "period"],
      horizon: 1,
      models: ["naive"],
    });
    expect(forecast.toRows()).toMatchObject([{ step: 7, forecast: 2031 }]);
  });
});

describe("the workflow on an ordinary table", () => {
  // Town a repeats what its only neighbour, b, had two days before; and so do the others, with their own neighbours' past.
  const signal = (t, u) => 50 + 20 * wobble(t + 90 * u);
  const DATA = table((t, u) => ({
    x: signal(t, u),
    y: [signal(t - 2, 1), (signal(t - 2, 0) + signal(t - 2, 2)) / 2, signal(t - 2, 1)][u],
  }));
  const options = { horizon: 2, target: "y", ignore: ["region"], neighbours: EDGES, metric: "MAE" };

  test("learns from neighbours, and fills the usual tables", async () => {
    const result = await forecastByWorkflow(DATA, {
      ...options,
      workflow: { historyLength: 2, models: [OLS] },
    });
    expect(result.features.toRows()[0].feature).toBe("x_l1 t");
    expect(result.forecast.toRows().slice(0, 2)).toMatchObject(
      [70, 71].map((t) => ({
        town: "a",
        day: day(t),
        forecast: expect.closeTo(signal(t - 2, 1), 3),
      })),
    );
    expect(result.backtest.toRows().at(-1)).toEqual({
      town: "c",
      day: day(69),
      stage: "test",
      cutoff: day(67),
      model: "naive",
      actual: signal(67, 1),
      forecast: signal(65, 1),
    });
    expect(result.summary.verdict.beatsNaive).toBe(true);
  });

  test.each([
    [{ workflow: { models: ["knn", "gbm"], mixedModels: ["glm"], featureScaler: "standardize" } }],
    [
      {
        targetMode: "differential",
        workflow: { testType: "one-by-one", instanceTestingSize: 2, models: ["glm"] },
      },
    ],
    [
      {
        temporalScale: "weekly",
        augmentation: true,
        horizon: 7,
        workflow: {
          historyLength: 2,
          models: ["glm"],
          instanceValidationSize: 5,
          instanceTestingSize: 5,
        },
      },
    ],
    [{ metric: "likelihood", workflow: { thresholds: [47, 53], models: ["gbm"] } }],
  ])("a saved model repeats its forecast (%j)", async (changes) => {
    const result = await forecastByWorkflow(DATA, { ...options, ...changes });
    expect(result.forecast.rowCount).toBe(3 * (changes.horizon ?? 2));
    expect(warningOf(result.summary, "FALLBACK")).toBeUndefined();
    expect(await again(result, DATA)).toEqual(result.forecast.toRows());
  });

  test("forecasts labels, with a probability for each", async () => {
    const data = table((t, u) => ({ sky: ["sun", "rain", "fog"][(t + u) % 3] }));
    const result = await forecastByWorkflow(data, {
      horizon: 2,
      target: "sky",
      models: ["gbm"],
      workflow: { modelType: "classification" },
    });
    expect(result.forecast.names).toEqual([
      "town",
      "day",
      "forecast",
      "class fog",
      "class rain",
      "class sun",
    ]);
    expect(result.forecast.toColumns().forecast).toEqual([
      "rain",
      "fog",
      "fog",
      "sun",
      "sun",
      "rain",
    ]);
    expect(
      await failure(
        again(
          result,
          table(() => ({ sky: "snow" })),
        ),
      ),
    ).toMatch(/no class "snow"/);
  });

  test("on ragged data, every candidate and the naive forecast are scored on the same rows", async () => {
    const stub = (town, start, length) =>
      Array.from({ length }, (_, t) => ({ town, day: day(start + t), x: 1, y: 1000 + 50 * t }));
    const data = Table.fromRows([...DATA.toRows(), ...stub("mid", 45, 5), ...stub("late", 63, 7)]);
    const zero = { glm: { alpha: 1e9, intercept: false } };
    const { leaderboard, backtest } = await forecastByWorkflow(data, {
      ...options,
      neighbours: undefined,
      workflow: { historyLength: 3, models: [zero] },
    });
    expect(new Set(leaderboard.toColumns().validation.slice(0, -1)).size).toBe(1);
    const tested = (name) =>
      backtest
        .toRows()
        .filter(({ stage, model }) => stage === "test" && model === name)
        .map((row) => `${row.town} ${row.day}`);
    expect(tested("naive")).toEqual(tested("glm"));
    expect(tested("naive")).toContain(`late ${day(67)}`);
  });

  test("a series too short for the history is forecast, and named", async () => {
    const data = Table.fromRows([...DATA.toRows(), { town: "new", day: day(69), x: 1, y: 8 }]);
    const result = await forecastByWorkflow(data, {
      ...options,
      neighbours: undefined,
      workflow: { historyLength: 3, models: ["glm"] },
    });
    expect(result.forecast.toColumns().forecast.slice(-2)).toEqual([8, 8]);
    expect(warningOf(result.summary, "FALLBACK")).toContain('"new"');
  });

  test.each([
    [{ preset: "fast", workflow: {} }, /preset steers the automatic search/],
    [{ targetMode: "cumulative", workflow: { thresholds: [1] } }, /Classes cannot be differenced/],
    [{ temporalScale: "weekly", augmentation: true, workflow: {} }, /Try --horizon 7/],
    [{ weight: "x", workflow: {} }, /weight steers/],
    [{ metric: undefined, workflow: { thresholds: [50, 999] } }, /No value of "y" is 999 or more/],
    [{ fill: "zero", workflow: { modelType: "classification" } }, /Labels cannot be added/],
    [{ workflow: { futuristicCovariates: { x: [1, 1] } } }, /not a known column/],
    [{ metric: undefined, workflow: { modelType: "classification" } }, /--thresholds/],
  ])("%j is refused", async (changes, message) => {
    expect(await failure(forecastByWorkflow(DATA, { ...options, ...changes }))).toMatch(message);
  });
});
