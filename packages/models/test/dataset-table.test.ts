import { GroupNormalizer, NaNLabelEncoder, Normalizer } from "@foretide/encoders";
import { Table } from "@foretide/preprocess";
import { expect, test } from "vitest";
import { TimeSeriesDataset } from "../src/deep/dataset/index.js";
import { expectClose, ROLES, samplesOf, tableOf, upTo, windowsOf } from "./dataset-support.js";

const BASE = { ...ROLES, maxEncoderLength: 2, maxPredictionLength: 2 };
const month = (t) => new Date(Date.UTC(2020, t)).toISOString().slice(0, 10);
const sales = (length, first = 0) =>
  upTo(length).map((y, at) => ({
    t: month(first + at),
    y,
    promo: y % 3,
    tag: y % 2 ? "on" : "off",
    region: "north",
  }));
const SALES = tableOf({ A: sales(10), B: sales(5, 4) });
const INPUTS = {
  ...BASE,
  staticCategoricals: ["region"],
  timeVaryingKnownCategoricals: ["tag"],
  timeVaryingKnownReals: ["promo"],
  timeVaryingUnknownReals: ["y"],
  scalers: { promo: null },
  targetNormalizer: new Normalizer(),
};

test("dates cut the training and the test part", async () => {
  const training = await TimeSeriesDataset.fromTable(SALES, { ...INPUTS, trainTill: "2020-06-01" });
  expect(windowsOf(training)).toEqual([
    [0, 2, 2, 2],
    [0, 3, 2, 2],
    [0, 4, 2, 2],
  ]);
  expect(training.warnings).toEqual([
    { code: "NO_WINDOWS", message: expect.stringContaining('"B"') },
  ]);
  expect(samplesOf(training)[0].scales[0][0]).toBe((21 + 3) / 8);
  const testing = await training.derive(SALES, { testTill: new Date("2020-09-01") });
  expect(testing.index([...testing.batches()][0]).toRows()).toEqual([
    { id: "A", t: "2020-07-01" },
    { id: "A", t: "2020-08-01" },
    { id: "B", t: "2020-07-01" },
    { id: "B", t: "2020-08-01" },
  ]);
});

test("an inference set blanks the horizon, has actuals, and has a baseline", async () => {
  const training = await TimeSeriesDataset.fromTable(SALES, INPUTS);
  const cutOffs = { historyTill: "2020-08-01", futureTill: "2020-12-01" };
  const inference = await training.derive(SALES, cutOffs);
  const [a, b] = samplesOf(inference);
  expect([a.history, a.labels, a.future.promo, a.future.tag, b.decoder]).toEqual([
    [[7, 8]],
    [[Number.NaN, Number.NaN]],
    [0, 1],
    [1, 0],
    1,
  ]);
  expect(inference.actuals().toRows()).toEqual([
    { id: "A", region: "north", t: "2020-09-01", y: 9 },
    { id: "A", region: "north", t: "2020-10-01", y: 10 },
    { id: "B", region: "north", t: "2020-09-01", y: 5 },
  ]);
  expect(
    windowsOf(await training.derive(SALES, { ...cutOffs, futureTill: "2020-09-01" }))[0],
  ).toEqual([0, 8, 2, 1]);

  const baseline = await training.derive(SALES, {
    ...cutOffs,
    ignoreCols: ["promo", "tag"],
    ignorePadValues: [7, "off"],
  });
  expect(samplesOf(baseline)[0]).toEqual({
    ...a,
    future: { ...a.future, promo: [7, 7], tag: [0, 0] },
  });
  await expect(training.derive(SALES, { ...cutOffs, ignoreCols: ["tag"] })).rejects.toThrow(
    /ignorePadValues.*"off", "on"/,
  );
  await expect(training.derive(SALES, { ...cutOffs, ignoreCols: ["y"] })).rejects.toThrow(
    /not among the known columns/,
  );
});

test("future rows need no target, no unknown values and no weight", async () => {
  const past = upTo(4).map((y) => ({ y, u: y, k: y, w: 1 }));
  const options = {
    ...BASE,
    weight: "w",
    timeVaryingKnownReals: ["k"],
    timeVaryingUnknownReals: ["u"],
    scaling: "none",
  };
  const withFuture = tableOf({ A: [...past, { k: 5 }, { k: 6 }, { k: 7 }] });
  const training = await TimeSeriesDataset.fromTable(withFuture, options);
  expect(windowsOf(training)).toEqual([[0, 2, 2, 2]]);
  const bare = new Table(withFuture.columns.filter(({ name }) => name !== "w"));
  const [{ origin, future }] = samplesOf(await training.derive(bare, { predictMode: true }));
  expect([origin, future.k]).toEqual([4, [5, 6]]);
  await expect(
    training.derive(tableOf({ A: [...past, { k: 5 }, {}] }), { predictMode: true }),
  ).rejects.toThrow(/row 6, column "k": the value is missing/);
});

test("a missing step copies its row, except for constants and the time, and lags count steps", async () => {
  const table = tableOf({ A: [0, 1, 4, 5].map((t) => ({ t, y: 10 + t, p: t, c: "open" })) });
  const options = {
    ...{ ...BASE, maxEncoderLength: 3, scaling: "none", lags: { p: [1] } },
    ...{ timeVaryingKnownReals: ["t", "p"], timeVaryingKnownCategoricals: ["c"] },
  };
  await expect(TimeSeriesDataset.fromTable(table, options)).rejects.toThrow(
    /2 time steps \(first: "A" at 2\).*allowMissingTimesteps/,
  );
  const dataset = await TimeSeriesDataset.fromTable(table, {
    ...options,
    allowMissingTimesteps: true,
    constantFillStrategy: { y: 0, c: "closed" },
  });
  const [{ history, past, future }] = samplesOf(
    await TimeSeriesDataset.restore(dataset.save(), table),
  );
  expect([history[0], past.t, past.p, past.c]).toEqual([
    [11, 0, 0],
    [1, 2, 3],
    [1, 1, 1],
    [1, 0, 0],
  ]);
  expect([past.p_lagged_by_1, future.p_lagged_by_1]).toEqual([
    [0, 1, 1],
    [1, 4],
  ]);
});

test("new labels are errors or unknown, and numbers match their text", async () => {
  const shop = (c) => tableOf({ A: upTo(4).map((y, t) => ({ y, c: c[t] })) });
  const options = { ...BASE, timeVaryingKnownCategoricals: ["c"] };
  const [fitted, newer] = [shop([10, 9, 10, 9]), shop(["9", "10", "new", "9"])];
  const strict = await TimeSeriesDataset.fromTable(fitted, options);
  expect(strict.variables.embeddingLabels).toEqual({ c: [9, 10] });
  await expect(strict.derive(newer)).rejects.toThrow(/row 3, column "c": the label "new".*addNan/);
  const categoricalEncoders = { c: new NaNLabelEncoder({ addNan: true }) };
  const lenient = await (
    await TimeSeriesDataset.fromTable(fitted, { ...options, categoricalEncoders })
  ).derive(newer);
  const [{ past, future }] = samplesOf(lenient);
  expect([past.c, future.c, lenient.variables.embeddingPaddings, lenient.warnings[0].code]).toEqual(
    [[1, 2], [0, 1], ["c"], "NEW_CATEGORIES"],
  );
});

test("targets may mix numbers and classes", async () => {
  const table = tableOf({ A: ["up", "down", "up", "flat"].map((move, y) => ({ y, move })) });
  const dataset = await TimeSeriesDataset.fromTable(table, { ...BASE, target: ["y", "move"] });
  expect(dataset.targets.map(({ classes, input }) => [classes, input])).toEqual([
    [undefined, undefined],
    [["down", "flat", "up"], undefined],
  ]);
  const [{ labels, scales }] = samplesOf(dataset);
  expectClose(
    [...labels, ...scales],
    [
      [2, 3],
      [2, 1],
      [1.5, Math.sqrt(1.25)],
      [0, 0],
    ],
  );
});

test("any name will do, even one that the dataset would make", async () => {
  const table = tableOf({
    A: upTo(4).map((y) =>
      Object.fromEntries([
        ["y", y],
        ["__proto__", `c${y % 2}`],
        ["relative_time_idx", y],
      ]),
    ),
  });
  const dataset = await TimeSeriesDataset.fromTable(table, {
    ...{ ...BASE, addRelativeTimeIdx: true, timeVaryingKnownReals: ["relative_time_idx"] },
    timeVaryingKnownCategoricals: ["__proto__"],
    categoricalEncoders: Object.fromEntries([["__proto__", new NaNLabelEncoder({ addNan: true })]]),
  });
  const { variables } = await TimeSeriesDataset.restore(dataset.save(), table);
  expect(variables.xReals).toEqual(["relative_time_idx", "relative_time_idx_"]);
  expect(Object.entries(variables.embeddingLabels)).toEqual([["__proto__", [null, "c0", "c1"]]]);
});

test.each([
  [{ maxEncoderLenght: 3 }, /no option "maxEncoderLenght"/],
  [{ timeIdx: undefined }, /timeIdx is required/],
  [{ minEncoderLength: 3 }, /cannot be above maxEncoderLength/],
  [{ timeVaryingKnownReals: ["y"] }, /"y" is a target/],
  [{ timeVaryingKnownReals: ["Y"] }, /"Y" is a target/],
  [{ staticReals: ["promo"], timeVaryingKnownReals: ["promo"] }, /listed twice/],
  [{ staticReals: ["promo"] }, /changes within the series "A"/],
  [{ staticReals: ["price"] }, /no column "price"/],
  [{ staticReals: ["tag"] }, /row 1, column "tag".*categorical/],
  [{ lags: { promo: [1] } }, /lags names "promo"/],
  [{ lags: [0] }, /lags must/],
  [{ scalers: { y: null } }, /a target has targetNormalizer/],
  [{ targetNormalizer: "standard" }, /must be a normalizer/],
  [{ targetNormalizer: [null, null] }, /one for each/],
  [{ targetNormalizer: new GroupNormalizer({ groups: ["tag"] }) }, /"tag" must be static/],
  [
    { target: "promo", targetNormalizer: new Normalizer({ transformation: "log" }) },
    /row 3, column "promo".*0 is outside.*log1p/,
  ],
  [{ groupIds: [] }, /name every id column in groupIds/],
  [{ maxEncoderLength: 20 }, /No series has a window. A window needs 20 steps/],
  [{ trainTill: "2001-01-01" }, /No row with a target is left/],
  [{ trainTill: "soon" }, /trainTill \("soon"\)/],
  [{ trainTill: new Date(Number.NaN) }, /trainTill must be/],
  [{ testTill: "2020-09-01" }, /testTill needs trainTill/],
  [{ horizon: 1 }, /is for forecasts/],
  [{ predictMode: true, horizon: 3 }, /up to 2 steps/],
  [{ clip: true }, /clip needs the scaling "window"/],
])("refuses %o", async (options, message) => {
  await expect(TimeSeriesDataset.fromTable(SALES, { ...BASE, ...options })).rejects.toMatchObject({
    name: "ForetideError",
    message: expect.stringMatching(message),
  });
});
