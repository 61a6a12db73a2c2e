import { describe, expect, it } from "vitest";
import { Table } from "../src/index.js";
import { rankItems, readHistorical, splitTimes } from "../src/internal.js";
import {
  rankCovariates,
  rankFeatures,
  selectFeatures,
  splitData,
} from "../src/spatiotemporal/index.js";
import { failure } from "./helpers.js";

const N = Number.NaN;
const historical = (columns) => {
  const [first] = Object.values(columns);
  return Table.fromColumns({
    "spatial id": first.map(() => "a"),
    "temporal id": first.map((_, at) => at),
    ...columns,
  });
};

describe("readHistorical", () => {
  it.each([
    [["2021/02/28", "2021/02/27"], "2021/03/02"],
    [["2021-12-31", "2021-11-30"], "2022-02-28"],
    [["2021/12", "2021/11"], "2022/02"],
    [["2021/07/01 23", "2021/07/01 22"], "2021/07/02 01"],
    [["01/02/2024", "31/01/2024"], "03/02/2024"],
    [["2024Q1", "2023Q4"], "2024Q3"],
    [["2020", "2019"], "2022"],
    [[10, -5], 40],
    [[1.5, 1.25], "1.5+2"],
    [["2020/10", "2020/9"], "2020/10+2"],
    [["w10", "w9"], "w10+2"],
  ])("orders %j and continues to %j", async (ids, later) => {
    const { timeOfRow, timeLabel } = await readHistorical(
      historical({ Target: [1, 2], "temporal id": ids }),
      {},
    );
    expect([...timeOfRow, timeLabel(1), timeLabel(3)]).toEqual([1, 0, ids[0], later]);
  });

  it("reads the target's kind and the features from their names", async () => {
    const table = historical({
      "Target (augmented with 7 units - moving average on 4 units)": [1],
      "x t-2": [1],
      "x t+1": [1],
      size: [1],
    });
    expect(await readHistorical(table, {})).toMatchObject({
      targetMode: "moving average",
      window: 4,
      granularity: 7,
      features: [
        { covariate: "x t", offset: -2 },
        { covariate: "x t+", offset: 1 },
        { covariate: "size", offset: null },
      ],
    });
  });
});

describe("splitting", () => {
  it("leaves a gap before validation and around a fold", () => {
    expect(
      splitTimes(10, { instanceTestingSize: 2, instanceValidationSize: 2, forecastHorizon: 2 }),
    ).toEqual({ training: [0, 1, 2, 3], validation: [5, 6], testing: [8, 9], gap: [4, 7] });
    expect(
      splitTimes(9, {
        splittingType: "fold",
        foldTotalNumber: 3,
        foldNumber: 2,
        forecastHorizon: 2,
      }),
    ).toEqual({ training: [0, 1, 7, 8], validation: [3, 4, 5], testing: null, gap: [2, 6] });
    expect(splitTimes(3, { instanceTestingSize: 0, forecastHorizon: 3 }).training).toEqual([
      0, 1, 2,
    ]);
    expect(() => splitTimes(3, { instanceTestingSize: 1, forecastHorizon: 3 })).toThrow(
      /none is left/,
    );
    expect(() => splitTimes(3, { instanceTestingSize: 9 })).toThrow(/none is left/);
  });

  it("draws validation times once per seed, never the test times, and warns", async () => {
    const options = {
      instanceTestingSize: 5,
      instanceValidationSize: 5,
      instanceRandomPartitioning: true,
    };
    const { training, validation, testing } = splitTimes(30, options);
    expect([...training, ...validation].sort((a, b) => a - b)).toEqual([...Array(25).keys()]);
    expect(testing).toEqual([25, 26, 27, 28, 29]);
    expect(splitTimes(30, { ...options, seed: 1 }).validation).not.toEqual(validation);
    const table = historical({ Target: Array(30).fill(0) });
    const split = await splitData(table, options);
    expect(split.validation.toColumns()["temporal id"]).toEqual(validation);
    const fold = await splitData(table, {
      splittingType: "fold",
      foldTotalNumber: 2,
      foldNumber: 1,
    });
    for (const part of [split, fold])
      expect(part.training.source.warnings[0].code).toBe("LOOK_AHEAD");
  });
});

describe("ranking", () => {
  // 12a + 5b correlates 12/13 with a and 5/13 with b.
  const [a, b, y] = [
    [1, 1, -1, -1],
    [1, -1, 1, -1],
    [17, 7, -7, -17],
  ];

  it("measures redundancy against the picks, keeps ties in order and constants last", async () => {
    const table = historical({ Target: y, flat: [3, 3, 3, 3], a, copy: a, b });
    expect(await rankFeatures(table)).toEqual(["a", "b", "copy", "flat"]);
    expect(await rankFeatures(table, { rankingMethod: "correlation" })).toEqual([
      "a",
      "copy",
      "b",
      "flat",
    ]);
  });

  it.each([
    ["correlation", 1],
    ["mRMR", 1],
    ["variance", 2],
  ])("by %s uses only the given rows, in any unit", async (method, power) => {
    const data = await readHistorical(
      historical({
        Target: [...y, 0, 0],
        a: [...a, N, 99],
        b: [...b, N, -50],
        none: Array(6).fill(N),
      }),
      {},
    );
    for (const unit of [1, 1e-6]) {
      const target = Float64Array.from([...y, 3, 1000], (value) => value * unit);
      const ranked = await rankItems(
        data,
        [0, 1, 2, 3, 4],
        target,
        { level: "feature", method },
        {},
      );
      expect(ranked.map(({ item }) => item)).toEqual(["a", "b", "none"]);
      expect(ranked[0].relevance).toBeCloseTo((12 / 13) ** power, 12);
    }
  });

  const table = historical({
    Target: y,
    "acid_rain t": b,
    "rain t+1": a,
    "rain t+2": b,
    "rain t-1": a,
    "rain t": [0, 1, 1, 0],
  });

  it("takes a covariate's future as an item of its own", async () => {
    expect(await rankCovariates(table, { rankingMethod: "correlation" })).toEqual([
      "rain t+",
      "acid_rain t",
      "rain t",
    ]);
    expect(await rankCovariates(table, { forcedCovariates: ["rain"] })).toEqual([
      "rain t",
      "rain t+",
      "acid_rain t",
    ]);
    expect((await rankCovariates(table, { forcedCovariates: ["acid rain"] }))[0]).toBe(
      "acid_rain t",
    );
    expect(await failure(rankCovariates(table, { forcedCovariates: ["snow"] }))).toContain(
      '"snow"',
    );
  });

  it("selects by exact name", async () => {
    const select = async (items, itemType?) =>
      (await selectFeatures(table, { orderedCovariatesOrFeatures: items, itemType })).names.slice(
        3,
      );
    expect(await select(["rain t"])).toEqual(["rain t-1", "rain t"]);
    expect(await select(["rain t+"])).toEqual(["rain t+1", "rain t+2"]);
    expect(await select(["rain t"], "feature")).toEqual(["rain t"]);
    expect(await select(["rain t", "rain t+2"])).toEqual(["rain t", "rain t+2"]);
  });
});

it("ranking names the first feature that is too large to compute with", async () => {
  const table = Table.fromColumns({
    "spatial id": [1, 1, 1],
    "temporal id": [1, 2, 3],
    Target: [1, 2, 4],
    a: [1, 2, 3],
    b: [1, 2, 1e200],
    c: [-1e300, 2, 3],
  });
  await expect(rankFeatures(table)).rejects.toThrow(/"b".*1e\+200 is too large/);
});
