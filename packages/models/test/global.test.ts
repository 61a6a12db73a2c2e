import { Table, toPanel } from "@foretide/preprocess";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { defineLearner, gbm, glm, nbeats } from "../src/index.js";
import { modelContract } from "../src/testing.js";

const range = (length) => Array.from({ length }, (_, at) => at);
/** From 0 to 1, without a pattern. */
const noise = (seed) => Math.abs(Math.sin(seed * 12.9898) * 43758.5453) % 1;
const single = (y) => toPanel(Table.fromColumns({ t: range(y.length), y }));

async function forecast(model, panel, horizon, season = 1) {
  const fitted = await model.fit(panel, { horizon, season });
  return [...(await fitted.predict(panel)).values];
}

function expectNear(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  for (const [at, value] of expected.entries())
    expect(Math.abs(actual[at] - value), `${actual[at]} for ${value}`).toBeLessThan(tolerance);
}

/** Its forecast is the base plus one scale. */
const one = defineLearner({ name: "one", fit: () => 0, predict: (_, [x]) => x.map(() => 1) });

/** Eight series with promotions of +30 at random, known three steps ahead. */
async function promoted() {
  const isOn = (id, t) => Number(t < 80 ? noise(100 * id + t) < 0.25 : t === 81);
  const rows = range(8).flatMap((id) =>
    range(83).map((t) => ({
      id: `s${id}`,
      t,
      y: t < 80 ? 100 + 30 * isOn(id, t) + 2 * noise(id - 7 * t) : null,
      promo: isOn(id, t),
      idle: noise(31 * t + id + 0.5),
    })),
  );
  const roles = { id: "id", time: "t", target: "y", known: ["promo", "idle"], horizon: 3 };
  return toPanel(Table.fromRows(rows), roles);
}
const PROMOTED = range(8).flatMap(() => [101, 131, 101]);

describe.each([
  ["recursive", glm({ strategy: "recursive" })],
  ["on levels", glm({ difference: "last", scale: "level", seasons: [7.5] })],
  ["tweedie", gbm({ loss: "tweedie", trees: 30 })],
])("%s", (_, model) => {
  for (const { name, run } of modelContract(model)) test(name, run);
});

describe("framing", () => {
  // The last season is 20, 31. Each seasonal change is 2, and the last 12 values' mean is 20.5.
  const y = range(22).map((t) => t + 10 * (t % 2));

  test.each([
    [{}, [22, 33, 22]],
    [{ difference: "last" }, [33, 33, 33]],
    [{ difference: "none" }, [20.5, 20.5, 20.5]],
    [{ difference: "none", scale: "change" }, [2, 2, 2]],
    [{ scale: "level" }, [40.5, 51.5, 40.5]],
    [{ strategy: "recursive" }, [22, 33, 24]],
    // The scale stays that of the real history.
    [{ strategy: "recursive", difference: "last" }, [33, 35, 37]],
  ])("%j", async (options, expected) => {
    expectNear(await forecast(one(options), await single(y), 3, 2), expected, 1e-9);
  });

  test("without scaling, all series have one unit", async () => {
    const rows = [1, 5].flatMap((id) => range(9).map((t) => ({ id, t, y: id * t })));
    const panel = await toPanel(Table.fromRows(rows), { id: "id", time: "t", target: "y" });
    expect(await forecast(one({ scale: "none" }), panel, 1)).toEqual([8 + 3, 40 + 3]);
  });

  test("fits that share their work keep their own framing", async () => {
    const [panel, shared] = [await single(y), new Map()];
    await one().fit(panel, { horizon: 1, season: 2, shared });
    const fitted = await one({ difference: "last" }).fit(panel, { horizon: 1, season: 2, shared });
    expect([...(await fitted.predict(panel)).values]).toEqual([33]);
  });

  test("both strategies agree on one step", async () => {
    const values = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 2, maxLength: 40 });
    const property = fc.asyncProperty(values, async (y) => {
      const panel = await single(y);
      const direct = await forecast(glm(), panel, 1, 3);
      expect(await forecast(glm({ strategy: "recursive" }), panel, 1, 3)).toEqual(direct);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test("a recursive forecast reads each step's known values", async () => {
    const model = gbm({ strategy: "recursive", difference: "none", trees: 80 });
    expectNear(await forecast(model, await promoted(), 3), PROMOTED, 5);
  });

  test("several seasons, one of them not whole, are continued", async () => {
    const wave = (t) => 50 + 5 * (t % 4) + 9 * Math.sin((2 * Math.PI * t) / 37.5) + 7 * (t % 11);
    const model = glm({ seasons: [11, 37.5], difference: "none", scale: "none", alpha: 0 });
    const values = await forecast(model, await single(range(600).map(wave)), 6, 4);
    expectNear(values, range(606).slice(600).map(wave), 0.5);
  });
});

describe("boosting's losses", () => {
  const stump = { trees: 1, learningRate: 1, maxLeaves: 2, minLeafRows: 1, rowShare: 1 };
  async function sides(options, left, right) {
    const target = Float32Array.from([...left, ...right]);
    const columns = [target.map((_, row) => Number(row >= left.length))];
    const [{ learner }, context] = [gbm(), { seed: 0 }];
    const rows = { columns, target, weights: target.map(() => 1) };
    const state = await learner.fit(rows, options, context);
    return [...(await learner.predict(state, [Float32Array.of(0, 1)], options, context))];
  }

  test.each([
    [0.15, [1, 101]],
    [0.85, [8, 108]],
  ])("the quantile loss at %d gives each side's quantile", async (quantile, expected) => {
    const options = { ...stump, loss: "quantile", quantile };
    const high = range(10).map((value) => 100 + value);
    expect(await sides(options, range(10), high)).toEqual(expected);
  });

  test.each([1, 1.5, 1.9])("the Tweedie loss of power %d gives each side's mean", async (power) => {
    const options = { ...stump, loss: "tweedie", power };
    expectNear(await sides(options, [0, 0, 0, 8], [0, 4, 6, 30]), [2, 10], 1e-4);
    expectNear(await sides({ ...options, trees: 200 }, [0, 0], [3, 5]), [0, 4], 1e-2);
    expectNear(await sides(options, [0, 0], [0, 0]), [0, 0], 1e-9);
  });

  test("Tweedie keeps the total of rare sales, where the median is 0", async () => {
    const rows = range(2000).map((at) => ({
      id: `s${at % 20}`,
      t: Math.floor(at / 20),
      y: noise(at) < 0.2 ? 10 : 0,
    }));
    const panel = await toPanel(Table.fromRows(rows), { id: "id", time: "t", target: "y" });
    const values = await forecast(gbm({ loss: "tweedie", trees: 40, maxLeaves: 4 }), panel, 2);
    expect(Math.min(...values)).toBeGreaterThan(0);
    expectNear([values.reduce((sum, value) => sum + value) / values.length], [2], 0.5);
  });

  test("what does not fit a loss is refused", async () => {
    expect(() => gbm({ quantile: 0.9 })).toThrow(/belongs to the loss "quantile"/);
    expect(() => gbm({ loss: "tweedie", power: 2 })).toThrow(/below 2/);
    expect(() => gbm({ loss: "tweedie", difference: "last" })).toThrow(/Leave out difference/);
    const panel = await single(range(30).map((t) => 20 - t));
    await expect(forecast(gbm({ loss: "tweedie" }), panel, 1)).rejects.toThrow(/negative values/);
  });
});

describe("nbeats", () => {
  const small = { hiddenSize: 16, blocks: 2, batchSize: 32, steps: 200, learningRate: 0.02 };

  test.each([1e-30, 1, 1e60])("continues a trend and a season of size %d", async (size) => {
    const line = (t) => 3 * t + 10 * (t % 4);
    const panel = await single(range(60).map((t) => size * line(t)));
    const values = (await forecast(nbeats(small), panel, 6, 4)).map((value) => value / size);
    expectNear(values, range(66).slice(60).map(line), 1.5);
  });

  test("finds a promotion, and names it", async () => {
    const panel = await promoted();
    const fitted = await nbeats({ ...small, steps: 400 }).fit(panel, { horizon: 3 });
    expectNear((await fitted.predict(panel)).values, PROMOTED, 6);
    const { importances } = await fitted.explain(panel);
    const shares = (name) => importances.find(({ variable }) => variable === name);
    expect(shares("promo").role).toBe("future");
    expect(Math.min(...shares("promo").values)).toBeGreaterThan(0.85);
    expect([...shares("y").values]).toEqual(Array(8).fill(1));
  });

  test("with one value it repeats it, and says so", async () => {
    const panel = await toPanel(Table.fromColumns({ t: [0], y: [4] }), { frequency: "integer" });
    const { values, warnings } = await (await nbeats().fit(panel, { horizon: 2 })).predict(panel);
    expect([...values]).toEqual([4, 4]);
    expect(warnings.map(({ code }) => code)).toContain("FALLBACK");
  });
});
