import { EncoderNormalizer, GroupNormalizer } from "@foretide/encoders";
import { fillGaps, Table, toPanel } from "@foretide/preprocess";
import { expect, test } from "vitest";
import { TimeSeriesDataset } from "../src/deep/dataset/index.js";
import { expectClose, panelOf, samplesOf, tableOf, upTo, windowsOf } from "./dataset-support.js";

const LENGTHS = { maxEncoderLength: 3, maxPredictionLength: 2 };
const codesOf = (dataset) => dataset.warnings.map(({ code }) => code);

const shop = (units, tag = "a") => [
  ...units.map((y, t) => ({ y, promo: t % 2, visits: 10 * y, day: t % 2 ? "odd" : "even", tag })),
  { promo: 1, day: "odd", tag },
  { promo: 1, day: "even", tag },
];
const shops = (series) => panelOf(series, { known: ["promo", "day"], horizon: 2 });

test("a panel's roles become the variables", async () => {
  const panel = await shops({ A: shop(upTo(6)), B: shop([5, 3, 8], "b") });
  const dataset = await TimeSeriesDataset.fromPanel(panel, {
    ...LENGTHS,
    lags: [1, 2],
    seasons: [4],
  });
  const known = ["promo", "season_4_sin", "season_4_cos", "y_lagged_by_2"];
  const reals = [...known, "y", "visits", "y_lagged_by_1"];
  expect(dataset.variables).toEqual({
    xReals: reals,
    xCategoricals: ["id", "tag", "day"],
    staticCategoricals: ["id", "tag"],
    staticReals: [],
    timeVaryingCategoricalsEncoder: ["day"],
    timeVaryingCategoricalsDecoder: ["day"],
    timeVaryingRealsEncoder: reals,
    timeVaryingRealsDecoder: known,
    categoricalGroups: {},
    embeddingLabels: { id: [null, "A", "B"], tag: [null, "a", "b"], day: [null, "even", "odd"] },
    embeddingPaddings: ["day"],
  });
  expect(dataset.targets).toEqual([{ name: "y", normalizer: { center: true }, input: "y" }]);
  expect(dataset.lagged).toEqual([
    { name: "y_lagged_by_2", source: "y", lag: 2 },
    { name: "y_lagged_by_1", source: "y", lag: 1 },
  ]);
  // B is too short for a full window.
  expect(windowsOf(dataset)).toEqual([
    [0, 3, 3, 2],
    [0, 4, 3, 2],
    [1, 1, 1, 2],
  ]);
  const bare = await TimeSeriesDataset.fromPanel(panel, { ...LENGTHS, embedIds: false });
  expect(bare.variables.staticCategoricals).toEqual(["tag"]);
});

test("a forecast has a window after each series' end, even for one point", async () => {
  const panel = await shops({ A: shop([2, 4, 6]), B: shop([9]) });
  const fitted = await TimeSeriesDataset.fromPanel(panel, { ...LENGTHS, lags: [2], seasons: [4] });
  const forecast = await fitted.derive(panel, { predictMode: true });
  expect(windowsOf(forecast)).toEqual([
    [0, 3, 3, 2],
    [1, 1, 1, 2],
  ]);
  const [a] = samplesOf(forecast);
  expect(a.scales).toEqual([[4, 2]]);
  expect(a.past.y).toEqual([-1, 0, 1]);
  expect([a.past.y_lagged_by_2, a.future.y_lagged_by_2]).toEqual([
    [0, 0, -1],
    [0, 1],
  ]);
  expect([a.future.y, a.future.visits, a.future.day]).toEqual([
    [0, 0],
    [0, 0],
    [2, 1],
  ]);
  // promo is 1 in a quarter of the rows.
  expectClose(a.future.promo, [Math.sqrt(3), Math.sqrt(3)]);
  expectClose(
    [a.future.season_4_sin, a.future.season_4_cos],
    [
      [-1, 0],
      [0, 1],
    ],
  );
  expect(a.labels).toEqual([[Number.NaN, Number.NaN]]);
  const [batch] = forecast.batches();
  expect(forecast.index(batch).toRows()).toEqual([
    { id: "A", t: 3 },
    { id: "B", t: 1 },
  ]);
  expect([...batch.targets[0].encoder]).toEqual([2, 4, 6, 9, Number.NaN, Number.NaN]);
  expect(windowsOf(await fitted.derive(panel, { predictMode: true, horizon: 1 }))[0]).toEqual([
    0, 3, 3, 1,
  ]);
});

test("seasons are aligned on the calendar, and samples are dated", async () => {
  const months = (id, from, length) =>
    upTo(length).map((y) => ({
      id,
      y,
      t: new Date(Date.UTC(2020, from + y - 1)).toISOString().slice(0, 10),
    }));
  const panel = await toPanel(Table.fromRows([...months("A", 0, 15), ...months("B", 10, 5)]), {
    id: "id",
  });
  const dataset = await TimeSeriesDataset.fromPanel(panel, {
    ...LENGTHS,
    seasons: [12],
    predictMode: true,
  });
  // April and May are 3 and 4 twelfths of the year.
  for (const { future } of samplesOf(dataset))
    expectClose(future.season_12_sin, [1, Math.sqrt(3) / 2]);
  expect(dataset.index([...dataset.batches()][0]).toColumns().t).toEqual([
    "2021-04-01",
    "2021-04-01",
  ]);
});

test("a new series gets the unknown slot and its own scale, whatever comes with it", async () => {
  const fitted = await TimeSeriesDataset.fromPanel(
    await shops({ A: shop(upTo(6)), B: shop(upTo(5), "b") }),
    LENGTHS,
  );
  const series = { C: shop([100, 200, 300], "new"), D: shop([7]) };
  const together = await fitted.derive(await shops(series), { predictMode: true });
  const [c, d] = samplesOf(together);
  expect([c.scales, c.statics.id, c.statics.tag, d.scales]).toEqual([
    [[200, 100]],
    [0],
    [0],
    [[7, 1]],
  ]);
  expect(together.warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^"id" .*"C", "D"/),
    expect.stringMatching(/^"tag" .*"new"/),
  ]);
});

test("holdOut and onlyLast split ragged series, and held-out values move nothing in training", async () => {
  const split = async (last) => {
    const panel = await panelOf({ A: [...upTo(8), last], B: [1, 3, 5, 7, last], C: [4, last] });
    const training = await TimeSeriesDataset.fromPanel(panel, {
      ...LENGTHS,
      holdOut: 3,
      addTargetScales: true,
    });
    return { training, validation: await training.derive(panel, { onlyLast: 3 }) };
  };
  const [{ training, validation }, changed] = [await split(9), await split(1000)];
  expect(windowsOf(training)).toEqual([
    [0, 3, 3, 2],
    [0, 4, 3, 2],
    [1, 1, 1, 1],
  ]);
  expect(training.warnings).toEqual([
    { code: "NO_WINDOWS", message: expect.stringContaining('"C"') },
  ]);
  expect(windowsOf(validation)).toEqual([
    [0, 6, 3, 2],
    [0, 7, 3, 2],
    [1, 3, 3, 2],
    [2, 1, 1, 1],
  ]);
  expect(changed.training.save()).toEqual(training.save());
  expect(samplesOf(changed.training)).toEqual(samplesOf(training));
  const inputs = (dataset) => samplesOf(dataset).map(({ labels, ...rest }) => rest);
  expect(inputs(changed.validation)).toEqual(inputs(validation));
});

test("filled steps are read but not scored, and missing covariates are 0", async () => {
  const rows = [1, 2, null, null, 5, 6].map((y, t) => ({ y, x: t < 1 ? null : t, w: t }));
  const panel = await fillGaps(await panelOf({ A: rows }, { weight: "w" }), { fill: "previous" });
  const dataset = await TimeSeriesDataset.fromPanel(panel, {
    maxEncoderLength: 2,
    maxPredictionLength: 2,
    minEncoderLength: 1,
  });
  const samples = samplesOf(dataset);
  // The window whose whole decoder was filled in is left out.
  expect(samples.map(({ origin, labels }) => [origin, ...labels[0]])).toEqual([
    [1, 2, Number.NaN],
    [3, Number.NaN, 5],
    [4, 5, 6],
  ]);
  expect([samples[0].past.x, samples[2].history, samples[2].weight]).toEqual([
    [0],
    [[2, 2]],
    [4, 5],
  ]);
  expect(samples[0].scales[0][0]).toBe(3.5);
});

test("constant series stay finite, and constant covariates are left out with a warning", async () => {
  const flat = (y) => upTo(6).map(() => ({ y, x: 3 }));
  const dataset = await TimeSeriesDataset.fromPanel(
    await panelOf({ A: flat(7), B: flat(0) }),
    LENGTHS,
  );
  expect([dataset.variables.xReals, codesOf(dataset)]).toEqual([["y"], ["CONSTANT_COLUMNS"]]);
  expect(samplesOf(dataset).map(({ scales }) => scales[0])).toEqual([
    [7, 1],
    [7, 1],
    [0, 1],
    [0, 1],
  ]);
});

test("training hides some static labels, so that the unknown slot is learned", async () => {
  const panel = await panelOf({ A: upTo(2004) });
  const dataset = await TimeSeriesDataset.fromPanel(panel, { ...LENGTHS, unknownRate: 0.25 });
  const hidden = (options) =>
    samplesOf(dataset, { batchSize: 100, ...options }).filter(({ statics }) => statics.id[0] === 0)
      .length;
  expect(hidden({})).toBe(0);
  expect(Math.abs(hidden({ train: true }) - 500)).toBeLessThan(70);
});

test("a saved dataset is JSON without rows or training options, and cuts the same batches", async () => {
  const panel = await shops({ A: shop(upTo(9)), B: shop([5, 3, 8], "b") });
  const cube = { name: "cube", forward: (y) => y ** 3, inverse: Math.cbrt };
  const dataset = await TimeSeriesDataset.fromPanel(panel, {
    ...{ ...LENGTHS, lags: { day: [1] }, addTargetScales: true, randomizeLength: true, stride: 2 },
    targetNormalizer: new GroupNormalizer({ transformation: cube }),
    scalers: { visits: new EncoderNormalizer() },
  });
  const text = JSON.stringify(dataset.save());
  expect(text).not.toMatch(/randomizeLength|stride/);
  const restored = await TimeSeriesDataset.restore(JSON.parse(text), panel, {
    stride: 2,
    plugins: [cube],
  });
  expect(samplesOf(restored)).toEqual(samplesOf(dataset));
  expect(samplesOf(restored).at(-1).scales[0][0]).toBeCloseTo((125 + 27 + 512) / 3);
  expect((await dataset.derive(panel)).targets[0].normalizer.transformation).toBe(cube);
  await expect(TimeSeriesDataset.restore(JSON.parse(text), panel)).rejects.toMatchObject({
    code: "MISSING_PLUGIN",
  });
  for (const damaged of [null, { ...dataset.save(), scalers: [] }, { version: 2 }]) {
    await expect(TimeSeriesDataset.restore(damaged, panel)).rejects.toMatchObject({
      code: "BAD_MODEL",
    });
  }
});

test("a forecast is refused without the columns, the future or the kind of data that were fitted", async () => {
  const series = { A: shop(upTo(6)) };
  const dataset = await TimeSeriesDataset.fromPanel(await shops(series), LENGTHS);
  const forecast = async (data) => dataset.derive(await data, { predictMode: true });
  await expect(forecast(panelOf(series))).rejects.toMatchObject({ code: "MISSING_FUTURE" });
  await expect(forecast(panelOf({ A: upTo(4) }))).rejects.toThrow(/no numeric column "promo"/);
  await expect(forecast(tableOf(series))).rejects.toThrow(/needs a Panel/);
  await expect(
    dataset.derive(await shops(series), { signal: AbortSignal.abort(new Error("stop")) }),
  ).rejects.toThrow("stop");
});
