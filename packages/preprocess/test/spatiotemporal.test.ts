import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Table, toCsv } from "../src/index.js";
import {
  impute,
  makeHistoricalData,
  makeNeighbouringData,
  preprocessData,
  spatialScaleTransform,
  targetModification,
  temporalScaleTransform,
} from "../src/spatiotemporal/index.js";
import { failure, read } from "./helpers.js";

const [UNIT, TIME, X] = ["spatial id level 1", "temporal id", "temporal covariate 1"];
const range = (length, from = 0) => Array.from({ length }, (_, at) => from + at);
/** Day 0 is Monday 1 February 2021. */
const day = (at) =>
  new Date(Date.UTC(2021, 1, 1 + at)).toISOString().slice(0, 10).replaceAll("-", "/");
const grid = (series, extra = (_at, _unit) => ({}), time = (at) => ({ [TIME]: day(at) })) =>
  Table.fromRows(
    Object.entries(series).flatMap(([unit, values]) =>
      values.map((target, at) => ({ [UNIT]: unit, ...time(at), target, ...extra(at, unit) })),
    ),
  );
const months = (at) => ({
  "temporal id level 1": (at % 12) + 1,
  "temporal id level 2": 2020 + Math.floor(at / 12),
});
const codes = (table) => table.source.warnings.map(({ code }) => code);
const lagged = { columnIdentifier: { temporalCovariates: ["target"] }, forecastHorizon: 1 };

describe("the data", () => {
  it("must be a full grid of numbers", async () => {
    const rows = grid({ a: range(5), b: range(5) }).toRows();
    const fault = (changed) => failure(impute(Table.fromRows(changed)));
    expect(await fault(rows.filter((row) => row[TIME] !== day(2)))).toMatch(
      /GAPS.*"2021\/02\/03" for any unit/,
    );
    expect(await fault(rows.slice(0, -1))).toMatch(/GAPS.*"2021\/02\/05" for "b"/);
    expect(await fault([...rows, rows[0]])).toMatch(/DUPLICATE_ROWS/);
    expect(await fault(rows.map((row) => ({ ...row, target: "high" })))).toMatch(/BAD_VALUE/);
    expect(await fault(rows.map(({ [UNIT]: _, ...row }) => row))).toMatch(/spatialIdLevel1/);
  });

  it("may have its own names, in either spelling", async () => {
    const table = await read("town,when,y,note\na,2020,1,x\na,2021,2,y");
    for (const columnIdentifier of [
      { spatialIdLevel1: "town", temporalId: "when", target: "y" },
      { [UNIT]: "town", [TIME]: "when", target: "y" },
    ]) {
      const result = await impute(table, { columnIdentifier });
      expect(result.toColumns()).toEqual({ town: ["a", "a"], when: [2020, 2021], y: [1, 2] });
      expect(codes(result)).toEqual(["IGNORED_COLUMNS"]);
    }
  });

  it("sorts non-integrated ids as numbers", async () => {
    const table = await makeHistoricalData(grid({ a: range(13) }, undefined, months), {
      ...lagged,
      historyLength: 10,
    });
    expect(table.toColumns()).toMatchObject({
      [TIME]: ["2020/10", "2020/11", "2020/12", "2021/1"],
      Target: [10, 11, 12, null],
    });
  });
});

describe("imputation", () => {
  it("takes the time's mean if no unit overlaps, and refuses an empty time", async () => {
    const others = Object.fromEntries(range(6).map((at) => [`s${at}`, [at * at, null]]));
    expect((await impute(grid({ a: [null, 1], ...others }))).toColumns().target[0]).toBeCloseTo(
      55 / 6,
      12,
    );
    expect(await failure(impute(grid({ a: [1, null], b: [2, null] })))).toMatch(
      /GAPS.*2021\/02\/02/,
    );
  });

  it("lets only evenly spaced units lend beyond maxDonors, and says so", async () => {
    const data = grid({ a: [0, 10], b: [0, null], c: [0, 20], d: [0, 60] });
    expect((await impute(data)).toColumns().target[3]).toBe(30);
    const bounded = await impute(data, { maxDonors: 2 });
    expect(bounded.toColumns().target[3]).toBe(15);
    expect(bounded.source.warnings[0].message).toMatch(/Only 2 units.*maxDonors/);
    const [table] = await preprocessData(data, { ...lagged, maxDonors: 2 });
    expect(table.toColumns()["Target (normal)"].slice(0, 4)).toEqual([10, 15, 20, 60]);
  });

  it("looks ahead alone, but not in a run, which also marks what it filled", async () => {
    const twins = Object.fromEntries(range(4).map((at) => [`s${at}`, [0, 0, 0]]));
    const data = grid({ a: [0, null, 0], ...twins, early: [1, 10, 50], late: [2, 20, 0] });
    expect((await impute(data)).toColumns().target[1]).toBe(4);
    const [table] = await preprocessData(data, lagged);
    expect(table.names.slice(2)).toEqual([
      "Target (normal)",
      "Normal target",
      "Filled target",
      "target t",
    ]);
    expect(table.toRows().filter((row) => row["Filled target"])).toMatchObject([
      { "spatial id": "a", [TIME]: day(0), "Normal target": 2 },
    ]);
  });

  it("never lets a later value move a feature", async () => {
    const values = fc.array(fc.option(fc.nat(50), { freq: 4 }), { minLength: 7, maxLength: 7 });
    const property = fc.asyncProperty(
      fc.array(values, { minLength: 7, maxLength: 9 }),
      fc.nat(6),
      async (units, cutoff) => {
        const early = async (change) => {
          const changed = [range(8), ...units.map((own) => [own[0] ?? 3, ...own])].map((own) =>
            own.map((y, at) => (at > cutoff && y !== null ? change(y) : y)),
          );
          const [table] = await preprocessData(grid({ ...changed }), lagged);
          return table.toColumns()["target t"].slice(0, (cutoff + 1) * changed.length);
        };
        expect(await early((y) => 99 - y)).toEqual(await early((y) => y));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });
});

describe("scales", () => {
  it("sum the target by its own name, and warn of missing members", async () => {
    const table = await read(
      `${UNIT},spatial id level 2,${TIME},y\na,N,1,1\na,N,2,2\nb,N,1,10\nb,N,2,`,
    );
    for (const key of ["y", "target"]) {
      const result = await spatialScaleTransform(table, {
        columnIdentifier: { target: "y" },
        aggregationMode: { [key]: "sum" },
      });
      expect(result.toColumns().y).toEqual([11, 2]);
      expect(codes(result)).toEqual(["INCOMPLETE_SUM"]);
    }
  });

  it("keep a full February, and drop 30 days of March", async () => {
    const result = await temporalScaleTransform(grid({ a: range(58) }), { temporalScaleLevel: 3 });
    expect(result.toRows()).toEqual([{ [UNIT]: "a", [TIME]: "2021/02", target: 13.5 }]);
  });

  it("put a week in the month of its id, and keep ISO dates", async () => {
    const data = grid({ a: range(10) }, undefined, (at) => ({
      [TIME]: day(7 * at).replaceAll("/", "-"),
    }));
    expect((await temporalScaleTransform(data)).toColumns()).toMatchObject({
      [TIME]: ["2021-02", "2021-03"],
      target: [1.5, 6],
    });
    expect((await temporalScaleTransform(data, { augmentation: true })).toRows()[0]).toMatchObject({
      [TIME]: "2021-02-22",
      target: 1.5,
    });
    expect(await failure(temporalScaleTransform(data, { temporalScaleLevel: 4 }))).toContain(
      "3 (year)",
    );
  });

  it("go from seconds to minutes and from minutes to hours", async () => {
    const pad = (at) => String(at).padStart(2, "0");
    for (const coarse of ["2021/02/01 07:05", "2021/02/01 07"]) {
      const data = grid({ a: range(60) }, undefined, (at) => ({ [TIME]: `${coarse}:${pad(at)}` }));
      expect((await temporalScaleTransform(data)).toRows()).toEqual([
        { [UNIT]: "a", [TIME]: coarse, target: 29.5 },
      ]);
    }
  });

  it("drop short non-integrated end periods", async () => {
    const data = grid({ a: range(16) }, undefined, (at) => months(at + 10));
    expect((await temporalScaleTransform(data)).toRows()).toEqual([
      { [UNIT]: "a", "temporal id level 2": 2021, target: 7.5 },
    ]);
    expect(
      (await targetModification(data, { targetMode: "moving average" })).toColumns().target[0],
    ).toBe(5.5);
  });
});

it("averages layers of neighbours, with or without time", async () => {
  const matrix = [
    [0, 1, 0],
    [1, 0, 1],
    [0, 1, 0],
  ];
  const data = grid({ c: [0], a: [0], b: [0] }, (_, unit) => ({
    [X]: { a: 1, b: 10, c: 5 }[unit],
  }));
  for (const neighbouringMatrix of [matrix, await read("from,to\na,b\nb,c")]) {
    const result = await makeNeighbouringData(data, { neighbouringMatrix, numberOfLayers: 2 });
    expect(result.toColumns()).toMatchObject({
      [`${X}_l1`]: [10, 3, 10],
      [`${X}_l2`]: [5, null, 1],
    });
  }
  const fixed = await read(`${UNIT},spatial covariate 1\na,1\nb,10\nc,5`);
  const result = await makeNeighbouringData(fixed, {
    neighbouringMatrix: matrix,
    timeDependencyFlag: 0,
  });
  expect(result.toColumns()["spatial covariate 1_l1"]).toEqual([10, 3, 10]);
});

describe("futuristic covariates", () => {
  const data = grid({ a: [1, 2, null] }, (at) => ({ x: 10 + at, z: 20 + at }));
  const options = {
    forecastHorizon: 1,
    columnIdentifier: { temporalCovariates: ["target", "x", "z"] },
  };

  it("may be grouped, and come from last rows", async () => {
    const table = await makeHistoricalData(data, {
      ...options,
      historyLength: { "target,z": 0 },
      futuristicCovariates: { "x,z": [1, 1] },
    });
    expect(table.toColumns()).toEqual({
      "spatial id": ["a", "a"],
      [TIME]: [day(0), day(1)],
      Target: [2, null],
      "target t": [1, 2],
      "x t+1": [11, 12],
      "z t+1": [21, 22],
      "z t": [20, 21],
    });
  });

  it("cannot be the target, or reach past the horizon", async () => {
    const fault = (futuristicCovariates) =>
      failure(makeHistoricalData(data, { ...options, futuristicCovariates }));
    expect(await fault({ target: [1, 1] })).toContain("is the target");
    expect(await fault({ x: [1, 2] })).toContain("horizon of 1");
  });

  it("go through a non-integrated scale with the data", async () => {
    const rows = grid({ a: range(36) }, (at) => ({ [X]: at }), months).toRows();
    const ahead = async (end) => {
      const futureDataTable = Table.fromRows(rows.slice(18, end));
      const [table] = await preprocessData(Table.fromRows(rows.slice(0, 18)), {
        forecastHorizon: 2,
        temporalScaleLevel: 2,
        futuristicCovariates: { [X]: [1, 2] },
        futureDataTable,
      });
      return table.toRows().map(Object.values);
    };
    expect(await ahead(36)).toEqual([["a", 2020, null, null, 17.5, 29.5, 5.5]]);
    expect(await ahead(30)).toEqual([["a", 2020, null, null, 17.5, null, 5.5]]);
  });
});

describe("preprocessData", () => {
  it("steps by the granularity, and names the target", async () => {
    const [table] = await preprocessData(grid({ a: range(28) }), {
      ...lagged,
      historyLength: 2,
      temporalScaleLevel: 2,
      augmentation: true,
      targetMode: "moving average",
    });
    expect(table.toRows()[0]).toEqual({
      "spatial id": "a",
      [TIME]: day(19),
      "Target (augmented with 7 units - moving average on 7 units)": 20,
      "Normal target": 23,
      "target t-1": 6,
      "target t": 13,
    });
  });

  it("reads two files under default names, and saves a table per history", async () => {
    const folder = mkdtempSync(join(tmpdir(), "foretide-"));
    const [temporalData, spatialData, saveAddress] = ["t.csv", "s.csv", "out"].map((name) =>
      join(folder, name),
    );
    writeFileSync(
      temporalData,
      [
        ...toCsv(
          grid({ a: [1, 2, 3], b: [4, 5, 6], c: [7, 8, 9], d: [0, 0, 0] }, (at) => ({ [X]: at })),
        ),
      ].join(""),
    );
    writeFileSync(
      spatialData,
      `${UNIT},spatial id level 2,spatial covariate 1\na,N,1\nb,N,2\nc,S,4\nd,S,`,
    );
    const tables = await preprocessData(
      { temporalData, spatialData },
      {
        forecastHorizon: 1,
        historyLength: { [X]: 2 },
        spatialScaleLevel: 2,
        aggregationMode: "sum",
        neighbouringMatrix: [
          [0, 1],
          [1, 0],
        ],
        neighbouringLayers: 1,
        saveAddress,
      },
    );
    expect(tables.map(({ rowCount }) => rowCount)).toEqual([6, 4]);
    expect(tables[1].toRows()[0]).toEqual({
      "spatial id": "N",
      [TIME]: day(1),
      "Target (normal)": 9,
      "Normal target": 9,
      "temporal_covariate_1 t-1": 0,
      "temporal_covariate_1 t": 2,
      spatial_covariate_1: 3,
      "temporal_covariate_1_l1 t-1": 0,
      "temporal_covariate_1_l1 t": 1,
      spatial_covariate_1_l1: 4,
    });
    expect(codes(tables[0])).toEqual(["SKIPPED_SERIES"]);
    expect(readdirSync(saveAddress)).toEqual([
      "historical_data h=1.csv",
      "historical_data h=2.csv",
    ]);
    rmSync(folder, { recursive: true });
  });
});
