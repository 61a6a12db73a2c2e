import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fillGaps, reshape, Table, toPanel } from "../src/index.js";
import {
  applyScenario,
  fromTargetMode,
  granularityOf,
  historicalTable,
  mapBack,
  panelToTable,
  stepsNeeded,
  targetModes,
  toTargetMode,
} from "../src/internal.js";
import { failure, panelOf, read, valuesOf } from "./helpers.js";

const N = Number.NaN;
/** Day 0 is Monday 1 January 2024. */
const day = (at) => new Date(Date.UTC(2024, 0, 1 + at)).toISOString().slice(0, 10);
const range = (length, from = 0) => Array.from({ length }, (_, at) => from + at);
const column = (panel, name) => panel.covariates.find((covariate) => covariate.name === name);
const codes = (panel) => panel.warnings.map(({ code }) => code);
const steps = (series, options = {}) =>
  toPanel(
    Table.fromRows(
      Object.entries(series).flatMap(([id, values]) => values.map((y, t) => ({ id, t, y }))),
    ),
    { id: "id", time: "t", target: "y", ...options },
  );
const days = (from, length, options = {}, extra = (_) => ({})) =>
  toPanel(
    Table.fromRows(range(length, from).map((at) => ({ day: day(at), y: at, ...extra(at) }))),
    { id: [], time: "day", target: "y", ...options },
  );

describe("running totals", () => {
  it("become increments, with gaps on both sides of a missing total", async () => {
    const panel = await steps({ a: [1, 3, N, 8, 9], b: [5] });
    const result = await reshape(panel, { cumulative: ["y"] });
    expect(valuesOf(result)).toEqual({ a: [2, N, N, 1] });
    expect(result.warnings.at(-1).message).toContain('"b"');
    expect(valuesOf(await reshape(panel, { cumulative: ["y"], fill: "zero" }))).toEqual({
      a: [2, 0, 5, 1],
    });
  });

  it("carry on into a known column's future", async () => {
    const panel = await panelOf("t,y,x\n0,1,10\n1,2,12\n2,,17", {
      id: [],
      target: "y",
      known: ["x"],
    });
    const { values, future } = column(await reshape(panel, { cumulative: ["x"] }), "x");
    expect([...values, ...future]).toEqual([2, 5]);
  });
});

describe("the spatial scale", () => {
  const csv =
    "id,region,t,y,x,sky\na,N,0,1,2,sun\na,N,1,2,4,sun\na,N,2,,6,fog\nb,N,1,10,8,rain\nb,N,2,,,fog\nc,S,0,5,1,sun\nc,S,1,6,2,fog\nc,S,2,,3,sun";
  const load = () => panelOf(csv, { id: "id", time: "t", target: "y", known: ["x", "sky"] });

  it("groups by a static column, and says where a sum lacks members", async () => {
    const result = await reshape(await load(), {
      spatialScale: ["region"],
      aggregation: { y: "sum" },
    });
    expect(panelToTable(result).toColumns()).toEqual({
      region: ["N", "N", "S", "S"],
      t: [0, 1, 0, 1],
      y: [1, 12, 5, 6],
      x: [2, 6, 1, 2],
      sky: ["sun", "rain", "sun", "fog"],
    });
    expect([...column(result, "x").future]).toEqual([N, 3]);
    expect(result.schema.id).toEqual(["region"]);
    expect(result.schema.covariates.map(({ name }) => name)).toEqual(["x", "sky"]);
    expect(result.warnings.at(-1).message).toMatch(/"y" lacks members.*"N".*"b"/);
  });

  it("takes coarser ids from a table, which must cover every series once", async () => {
    const by = async (text) =>
      reshape(await load(), { spatialScale: ["zone"], spatialScaleTable: await read(text) });
    expect(valuesOf(await by("id,zone\na,p\nb,q\nc,p\nc,p"))).toEqual({ p: [3, 4], q: [10] });
    expect(await failure(by("id,zone\na,p\nc,p"))).toMatch(/UNMATCHED_ROWS.*"b"/);
    expect(await failure(by("id,zone\na,p\nb,q\nc,p\nc,q"))).toMatch(/DUPLICATE_ROWS/);
  });

  it("makes a gap of a total of which over a tenth was filled", async () => {
    const members = (count) =>
      Object.fromEntries(range(count).map((at) => [`s${at}`, [1, at ? 1 : N, 1]]));
    const total = async (count) => [
      ...(await reshape(await steps(members(count)), { spatialScale: [], aggregation: "sum" }))
        .target,
    ];
    expect(await total(10)).toEqual([10, 10, 10]);
    expect(await total(9)).toEqual([9, N, 9]);
  });
});

describe("the temporal scale", () => {
  it("uses an incomplete last week as future values", async () => {
    const extra = (at) => ({ x: at, y: at < 17 ? at : null });
    const { calendar } = (await days(0, 3)).schema;
    const horizon = stepsNeeded(calendar, { temporalScale: "weekly" }, 2);
    const weekly = await reshape(await days(3, 28, { known: ["x"], horizon }, extra), {
      temporalScale: "weekly",
    });
    expect(panelToTable(weekly).toRows()).toEqual([{ day: "2024-01-08", y: 10, x: 10 }]);
    expect([...column(weekly, "x").future]).toEqual([17, 24]);
    const short = await reshape(await days(3, 28, { known: ["x"] }, extra), {
      temporalScale: "weekly",
    });
    expect([...column(short, "x").future]).toEqual([N]);
  });

  it("follows the calendar", async () => {
    const monthly = await reshape(await days(1, 89), {
      temporalScale: "monthly",
      aggregation: "sum",
    });
    expect(panelToTable(monthly).toRows()).toEqual([{ day: "2024-02-01", y: 29 * 45 }]);
    expect(
      valuesOf(await reshape(await steps({ a: range(10) }), { temporalScale: "every 4 steps" })),
    ).toEqual({ a: [1.5, 5.5] });
    const hours = range(50).map((at) => ({
      at: `${day(Math.floor(at / 24))}T${String(at % 24).padStart(2, "0")}:00+05:30`,
      y: at,
    }));
    const daily = await reshape(await toPanel(Table.fromRows(hours)), { temporalScale: "daily" });
    expect(panelToTable(daily).toColumns()).toEqual({ at: [day(0), day(1)], y: [11.5, 35.5] });
  });

  it("counts business days", async () => {
    const rows = range(19)
      .filter((at) => at % 7 < 5)
      .map((at) => ({ day: day(at), y: 1 }));
    const panel = await toPanel(Table.fromRows(rows));
    expect([
      ...(await reshape(panel, { temporalScale: "weekly", aggregation: "sum" })).target,
    ]).toEqual([5, 5, 5]);
    expect(granularityOf(panel.schema.calendar, "weekly")).toBe(5);
    expect(stepsNeeded(panel.schema.calendar, { temporalScale: "monthly" }, 2)).toBe(46);
  });

  it("slides windows under augmentation", async () => {
    const panel = await days(0, 10, { known: ["x"] }, (at) => ({
      x: 2 * at,
      y: at < 9 ? at : null,
    }));
    const result = await reshape(panel, { temporalScale: "weekly", augmentation: true });
    expect([result.frequency, ...result.target, ...column(result, "x").future]).toEqual([
      "daily",
      3,
      4,
      5,
      12,
    ]);
  });
});

describe("neighbours", () => {
  const series = { a: [1, 2], b: [10, 20], c: [N, 200], d: [7, 7] };

  it.each([
    "from,to\na,b\nc,b",
    "from,to,road\na,b,A1\nc,b,A9",
    "a,b,c\n0,1,0\n0,0,1\n0,0,0",
    "id,a,b,c\nb,1,0,1\na,0,1,0\nc,0,1,0",
  ])("come from %j", async (text) => {
    const result = await reshape(await steps(series), {
      neighbours: await read(text),
      neighbourLayers: 2,
    });
    expect([...column(result, "y_l1").values]).toEqual([10, 20, 1, 101, 20, N, N]);
    expect([...column(result, "y_l2").values]).toEqual([N, 200, N, N, 2, N, N]);
    expect(codes(result)).toContain("NO_NEIGHBOURS");
  });

  it("must be ids of the data", async () => {
    expect(
      await failure(reshape(await steps(series), { neighbours: await read("from,to\na,z") })),
    ).toMatch(/UNMATCHED_ROWS.*"z"/);
  });
});

it.each([
  [{ augmentation: true }, "needs temporalScale"],
  [{ aggregation: "sum" }, "nothing to aggregate"],
  [{ neighbourLayers: 2 }, "needs neighbours"],
  [{ temporalScale: "hourly" }, "no coarser"],
  [{ temporalScale: "every 4 steps" }, "the times are dates"],
  [{ spatialScale: ["y"] }, "Cannot group by"],
  [{ cumulative: ["z"] }, 'Choose from "y"'],
  [{ temporalScale: "yearly" }, "no whole period"],
])("refuses %j", async (options, words) => {
  expect(await failure(reshape(await days(0, 9), options))).toContain(words);
});

it("never lets a later value move an earlier one", async () => {
  const values = fc.array(fc.option(fc.integer({ min: 0, max: 99 }), { nil: N, freq: 20 }), {
    minLength: 20,
    maxLength: 24,
  });
  const statics = await read("id,zone\na,p\nb,p\nc,q");
  const neighbours = await read("from,to\np,q");
  const property = fc.asyncProperty(
    fc.record({ a: values, b: values, c: values }),
    fc.nat(20),
    fc.boolean(),
    async (series, cutoff, augmentation) => {
      const early = async (change) => {
        const changed = Object.entries(series).map(([id, own]) => [
          id,
          own.map((y, t) => (t > cutoff ? change(y) : y)),
        ]);
        const panel = await steps(Object.fromEntries(changed), {
          static: statics,
          frequency: "integer",
        });
        const result = await reshape(panel, {
          cumulative: ["y"],
          spatialScale: ["zone"],
          temporalScale: "2 steps",
          augmentation,
          neighbours,
        });
        return panelToTable(result)
          .toRows()
          .filter(({ t }) => t + Number(!augmentation) <= cutoff);
      };
      expect(await early((y) => 1000 - y)).toEqual(await early((y) => y));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

describe("target modes", () => {
  it.each(targetModes)("%s maps back exactly", async (mode) => {
    const values = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 7, maxLength: 12 });
    const property = fc.asyncProperty(
      values,
      values,
      fc.integer({ min: 1, max: 5 }),
      async (a, b, window) => {
        const panel = await steps({ a, b });
        const { training, actual } = panel.holdOut(3);
        const changed = await toTargetMode(panel, mode, window, {});
        const ahead = Float64Array.from(
          [0, 1].flatMap((series) => [...changed.values(series).slice(-3)]),
        );
        for (const [at, value] of fromTargetMode(training, ahead, mode, window).entries())
          expect(value).toBeCloseTo(actual[at], 9);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it("start from the actual value at the origin", () => {
    expect([...mapBack([39, 40], [1, 1, 1], "differential", 1)]).toEqual([41, 42, 43]);
    expect([...mapBack([], [105, 107], "cumulative", 1, 100)]).toEqual([5, 2]);
  });

  it("keep the last row of a series shorter than the window", async () => {
    const panel = await steps({ a: [2, 4] });
    expect(valuesOf(await toTargetMode(panel, "moving average", 5, {}))).toEqual({ a: [3] });
    expect([...fromTargetMode(panel, Float64Array.of(5), "moving average", 5)]).toEqual([9]);
  });
});

it("sets futures by scenario", async () => {
  const panel = await panelOf(
    "id,t,y,x,sky\na,0,1,2,sun\na,1,1,6,fog\na,2,,9,\nb,0,1,3,sun\nb,1,1,1,sun",
    { id: "id", target: "y", known: ["x", "sky"] },
  );
  const future = (scenario, overwrite) => [
    ...column(applyScenario(panel, scenario, { overwrite }), "x").future,
  ];
  expect(["min", "max", "mean"].map((x) => future({ x }, true))).toEqual([
    [2, 1],
    [6, 3],
    [4, 2],
  ]);
  expect(future("current", false)).toEqual([9, 1]);
  expect(() => future("max", true)).toThrow(/"sky" holds categories/);
  expect(() => future({ y: "max" }, true)).toThrow(/not a known column/);
});

it("makes historical data of a ragged panel", async () => {
  const csv =
    "id,t,y,sky,size\na,0,1,sun,5\na,2,,fog,5\na,4,4,sun,5\na,6,,fog,5\nb,2,10,fog,7\nb,4,30,fog,7\nb,6,,sun,7";
  const panel = await fillGaps(
    await panelOf(csv, { id: "id", time: "t", target: "y", known: ["sky"] }),
    { fill: "previous" },
  );
  const options = {
    horizon: 1,
    history: { y: 1 },
    futuristic: { sky: [1, 1] },
    labels: { sky: ["sun"] },
    targetMode: "cumulative",
    targetIsCovariate: true,
  };
  expect((await historicalTable(panel, options, {})).toColumns()).toEqual({
    "spatial id": [0, 0, 1, 0, 1],
    "temporal id": [0, 1, 1, 2, 2],
    "Target (cumulative)": [2, 6, 40, null, null],
    "Normal target": [1, 4, 30, null, null],
    "Filled target": [1, 0, 0, 0, 0],
    "y t": [1, 2, 10, 6, 40],
    "sky=sun t+1": [0, 1, 0, 0, 1],
    size: [5, 5, 7, 5, 7],
  });
});
