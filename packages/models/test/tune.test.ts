import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ForetideError, Table } from "@foretide/preprocess";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { TimeSeriesDataset, tune, tuneModel } from "../src/deep/index.js";
import { checkHeads } from "../src/deep/networks/fit-together.js";
import { randomFrom } from "../src/deep/random.js";
import { lowess } from "../src/deep/tune/lowess.js";
import { shouldPrune } from "../src/deep/tune/pruner.js";
import { suggest } from "../src/deep/tune/sampler.js";
import { spaceFor } from "../src/deep/tune/space.js";
import { runStudy } from "../src/deep/tune/study.js";
import { gbm, tft, transformer } from "../src/index.js";

const root = mkdtempSync(join(tmpdir(), "foretide-tune-"));
afterAll(() => rmSync(root, { recursive: true }));

const box = (ranges) => Object.entries(ranges).map(([name, range]) => [name, () => range]);
const timeless = ({ trials }) => trials.map(({ seconds, ...trial }) => trial);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

describe("the sampler", () => {
  const branin = ({ x, y }) =>
    (y - (5.1 * x * x) / (4 * Math.PI ** 2) + (5 * x) / Math.PI - 6) ** 2 +
    10 * (1 - 1 / (8 * Math.PI)) * Math.cos(x) +
    10 -
    0.397887;
  const bowl = ({ rate, width, a, b }) =>
    (Math.log10(rate) + 3) ** 2 +
    Math.log2(width / 40) ** 2 +
    9 * (a - 0.2) ** 2 +
    9 * (b - 1) ** 2;
  const unit = { low: 0, high: 1 };
  const [rate, width] = [
    { low: 1e-5, high: 1, log: true },
    { low: 8, high: 256, log: true, step: 1 },
  ];

  it.each([
    ["Branin's function", branin, { x: { low: -5, high: 10 }, y: { low: 0, high: 15 } }],
    ["a bowl", bowl, { rate, width, a: unit, b: unit }],
  ])("gets nearer than random search to the minimum of %s", async (_, f, ranges) => {
    const [space, found, byChance] = [box(ranges), [], []];
    const perform = async ({ parameters }) => ({ loss: f(parameters), curve: [] });
    for (let seed = 0; seed < 21; seed++) {
      found.push((await runStudy({ space, trials: 60, seed, identity: 0, perform })).best.loss);
      const random = randomFrom(seed);
      byChance.push(Math.min(...Array.from({ length: 60 }, () => f(suggest(space, [], random)))));
    }
    expect(median(found)).toBeLessThan(median(byChance) / 4);
  });

  it("starts uniform in the logarithm, and fair to a range's ends", () => {
    const [space, random] = [box({ rate, heads: { low: 1, high: 4, step: 1 } }), randomFrom(1)];
    const draws = Array.from({ length: 4000 }, () => suggest(space, [], random));
    const share = (test) => draws.filter(test).length / draws.length;
    expect(share(({ rate }) => rate < 1e-3)).toBeCloseTo(0.4, 1);
    expect(share(({ heads }) => heads === 4)).toBeCloseTo(0.25, 1);
  });

  it("gives only networks that can be built, within their ranges", () => {
    const [name, size] = [fc.constantFrom("tft", "sage"), fc.integer({ min: 2, max: 40 })];
    fc.assert(
      fc.property(name, size, fc.nat(20), fc.nat(), (name, low, more, seed) => {
        const defaults = { attentionHeadSize: [1, 6], hiddenContinuousSize: [8, 64] };
        const space = spaceFor(name, defaults, { hiddenSize: [low, low + more] }, {});
        const drawn = suggest(space, [], randomFrom(seed));
        checkHeads(name, drawn);
        expect(drawn.hiddenSize).toBeGreaterThanOrEqual(Math.max(low, drawn.hiddenContinuousSize));
        expect(drawn.hiddenSize).toBeLessThanOrEqual(low + more);
      }),
      { seed: 1 },
    );
  });
});

it("the pruner lets the best third on from steps 1, 3 and 9", () => {
  const curveOf = (loss) => [1, 2, 3, 6, 9].map((step) => ({ step, loss }));
  const earlier = [1, 2, 3, 4, 5].map((loss) => ({ curve: curveOf(loss) }));
  const verdicts = (loss) => curveOf(loss).map((reading) => shouldPrune(earlier, reading));
  expect(verdicts(2.5)).toEqual([true, false, true, false, true]);
  expect(verdicts(1.5)).not.toContain(true);
  expect(shouldPrune([], { step: 1, loss: 9 })).toBe(false);
});

it("LOWESS agrees with statsmodels", () => {
  // lowess(values, range(16), frac=0.45)
  const expected = [
    2.089504, 2.435191, 2.86718, 3.594305, 4.482942, 4.88931, 5.340464, 4.784437, 4.534249,
    4.417087, 5.302942, 6.418578, 7.518425, 7.243439, 6.169678, 4.867162,
  ];
  expect(lowess([3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 28, 9, 7, 9, 3], 0.45)).toEqual(
    expected.map((value) => expect.closeTo(value, 5)),
  );
});

describe("tuneModel", () => {
  const lossOf = async ({ options: { learningRate = 0.02, steps } }) =>
    Math.log(learningRate / 0.004) ** 2 + 1 / steps;
  const model = tft({ steps: 90, dropout: 0 });

  it("starts with the model as given, prunes on short fits, and leaves set options alone", async () => {
    const fits = [];
    const result = await tuneModel(model, (tried) => {
      fits.push(tried.options);
      return lossOf(tried);
    });
    expect(fits.slice(0, 3)).toEqual([10, 30, 90].map((steps) => ({ steps, dropout: 0 })));
    expect(fits.every(({ dropout }) => dropout === 0)).toBe(true);
    expect(fits.reduce((sum, { steps }) => sum + steps, 0)).toBeLessThan(30 * 90 * 0.75);
    expect(Math.abs(result.model.options.learningRate - 0.004)).toBeLessThan(0.001);
    expect(JSON.parse(JSON.stringify(result.trials))).toEqual(result.trials);
  });

  it("goes on after a stop as if there had been none, but not with other data", async () => {
    const [stop, options] = [new AbortController(), { trials: 14, folder: join(root, "stop") }];
    const onTrials = ({ length }) => length === 11 && stop.abort();
    await expect(
      tuneModel(model, lossOf, { ...options, onTrials, signal: stop.signal }),
    ).rejects.toThrow(/abort/);
    const seen = [];
    const resumed = await tuneModel(model, lossOf, {
      ...options,
      onTrials: ({ length }) => seen.push(length),
    });
    expect(seen).toEqual([11, 12, 13, 14]);
    expect(timeless(resumed)).toEqual(timeless(await tuneModel(model, lossOf, { trials: 14 })));
    await expect(tuneModel(model, lossOf, { ...options, identity: "other" })).rejects.toThrow(
      /other data.*Delete its folder/,
    );
  });

  it("gives up a trial at the time limit, but not the first", async () => {
    const slow = async (tried, { signal }) => {
      await new Promise((resolve) => setTimeout(resolve, 5));
      signal?.throwIfAborted();
      return lossOf(tried);
    };
    const { trials } = await tuneModel(model, slow, { timeLimit: 0.001 });
    expect(trials.map(({ state }) => state)).toEqual(["complete"]);
  });

  it("records a trial that diverges, and refuses what cannot work", async () => {
    const touchy = async (tried) => {
      if (tried.options.learningRate > 0.01) throw new ForetideError("NON_FINITE_LOSS", "blew up");
      return lossOf(tried);
    };
    const { trials } = await tuneModel(model, touchy);
    const high = trials.filter(({ parameters }) => parameters.learningRate > 0.01);
    expect(new Set(high.map(({ state, error }) => `${state}: ${error}`))).toEqual(
      new Set(["failed: blew up"]),
    );
    const refusal = (given, options) => expect(tuneModel(given, lossOf, options)).rejects;
    await refusal(gbm()).toThrow(/"gbm" is no network/);
    await refusal(model, { ranges: { dropout: [0, 0.1] } }).toThrow(/both a value and a range/);
    await refusal(model, { ranges: { hiddenSize: [9, 8] } }).toThrow(/least value/);
    await refusal(transformer({ attentionHeadSize: 4 }), {
      ranges: { hiddenSize: [9, 11] },
    }).toThrow(/multiple of 4 heads/);
    await expect(tuneModel(model, async () => Number.NaN)).rejects.toThrow(/Every trial failed/);
  });
});

describe("tune", async () => {
  const table = Table.fromRows(
    Array.from({ length: 160 }, (_, row) => ({
      id: `s${row % 4}`,
      t: row >> 2,
      y: 10 + (row % 4) + 3 * Math.sin((row >> 2) * 1.57),
    })),
  );
  const training = await TimeSeriesDataset.fromTable(table, {
    timeIdx: "t",
    target: "y",
    groupIds: ["id"],
    timeVaryingUnknownReals: ["y"],
    maxEncoderLength: 4,
    maxPredictionLength: 2,
    trainTill: 33,
  });
  const validation = await training.derive(table, { testTill: 39 });
  const small = { maxEpochs: 3, ranges: { hiddenSize: [4, 8] }, train: { batchSize: 16 } };

  it("finds each TFT's rate, keeps each network, and returns the best from an earlier run", async () => {
    const options = { ...small, trials: 2, folder: join(root, "tft") };
    const first = await tune(training, validation, options);
    const { learningRate } = first.best.parameters;
    expect(learningRate > 1e-4 && learningRate < 1).toBe(true);
    expect(first.best.loss).toBe(Math.min(...first.best.curve.map(({ loss }) => loss)));
    expect(readdirSync(options.folder)).toEqual([
      "study.json",
      "trial-1.foretide",
      "trial-2.foretide",
    ]);
    const again = await tune(training, validation, options);
    expect(again.trials).toEqual(first.trials);
    expect((await again.network.predict(validation)).toRows()).toEqual(
      (await first.network.predict(validation)).toRows(),
    );
  }, 60_000);

  it("prunes a transformer's bad trials, and outlives those that diverge", async () => {
    const { trials, best } = await tune(training, validation, {
      ...small,
      name: "transformer",
      trials: 10,
      findLearningRate: false,
      network: { loss: "MSE" },
      train: { batchSize: 32, optimizer: "sgd" },
      ranges: { ...small.ranges, learningRate: [1e-8, 1e20] },
    });
    expect(new Set(trials.map(({ state }) => state))).toEqual(
      new Set(["complete", "pruned", "failed"]),
    );
    expect(trials.find(({ state }) => state === "pruned").curve).toHaveLength(1);
    expect(best.curve).toHaveLength(3);
  }, 60_000);
});
