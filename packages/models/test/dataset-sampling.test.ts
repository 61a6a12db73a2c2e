import { expect, test } from "vitest";
import { TimeSeriesDataset } from "../src/deep/dataset/index.js";
import {
  expectClose,
  panelOf,
  ROLES,
  samplesOf,
  tableOf,
  upTo,
  windowsOf,
} from "./dataset-support.js";

const LENGTHS = { maxEncoderLength: 2, maxPredictionLength: 1 };
const from = (series, options) =>
  TimeSeriesDataset.fromTable(tableOf(series), { ...ROLES, ...LENGTHS, ...options });
const sizes = (dataset, options) => [...dataset.batches(options)].map(({ size }) => size);
const rows = (length, rest) => upTo(length).map((y) => ({ y, ...rest }));

function tally(windows) {
  const counts = [];
  for (const [series] of windows) counts[series] = (counts[series] ?? 0) + 1;
  return Array.from(counts, (count) => count ?? 0);
}

test("training shuffles by seed and epoch, and drops a partial batch unless it is the only one", async () => {
  const dataset = await from({ A: upTo(14), B: upTo(12) }, {});
  const cases = [
    [{ batchSize: 8 }, [8, 8, 6]],
    [{ batchSize: 8, train: true }, [8, 8]],
    [{ batchSize: 8, steps: 1 }, [8]],
    [{ batchSize: 8, steps: 9 }, [8, 8, 6]],
    [{ train: true }, [22]],
  ];
  for (const [options, wanted] of cases) {
    expect([sizes(dataset, options), dataset.batchCount(options)]).toEqual([wanted, wanted.length]);
  }
  const order = (seed, epoch) => windowsOf(dataset, { train: true, seed, epoch }).map(String);
  expect(order(1, 2)).toEqual(order(1, 2));
  expect(new Set([order(1, 2), order(2, 1), order(1, 3), order(-1, 2)].map(String)).size).toBe(4);
  expect(order(1, 2).sort()).toEqual(windowsOf(dataset).map(String).sort());
});

test("randomizeLength trims the encoder's start, in training only", async () => {
  const dataset = await from(
    { A: upTo(2010) },
    {
      ...{
        maxEncoderLength: 10,
        minEncoderLength: 0,
        minPredictionIdx: 10,
        windowPer: "origin",
        randomizeLength: true,
      },
      ...{ staticCategoricals: ["id"], addNan: true, addRelativeTimeIdx: true, weight: "t" },
    },
  );
  expect(new Set(samplesOf(dataset).map(({ encoder }) => encoder))).toEqual(new Set([10]));
  const samples = samplesOf(dataset, { train: true, batchSize: 100 });
  // Beta(0.2, 0.05) has the mean 0.8.
  expect(samples.reduce((sum, { encoder }) => sum + encoder, 0) / 2000).toBeCloseTo(8, 0);
  for (const { origin, encoder, history, statics, past, weight } of samples.slice(0, 200)) {
    expect([history[0], weight]).toEqual([upTo(origin).slice(origin - encoder), [origin]]);
    expect(statics.id).toEqual([encoder === 0 ? 0 : 1]);
    expectClose(
      [statics.encoder_length, past.relative_time_idx],
      [encoder / 5 - 1, upTo(encoder).map((at) => (at - 1 - encoder) / 10)],
    );
  }
});

test("a cap of 3 keeps starts 3, 6 and 9 of 10", async () => {
  const dataset = await from({ A: upTo(12) }, { maxPerSeries: 3 });
  expect(samplesOf(dataset).map(({ origin, encoder }) => origin - encoder)).toEqual([3, 6, 9]);
});

const STRATA = {
  A: rows(6, { kind: "x", w: 1 }),
  B: rows(6, { kind: "x", w: 3 }),
  C: rows(6, { kind: "x", w: 6 }),
  D: rows(6, { kind: "x", w: 0 }),
  E: rows(4, { kind: "z", w: 1 }),
};
const BY_KIND = { strata: ["kind"], weight: "w" };

test("balancing cycles the series of the smaller strata", async () => {
  const dataset = await from(
    { ...STRATA, F: rows(3, { kind: "z", w: 1 }) },
    { ...BY_KIND, sampling: "balanced" },
  );
  expect([dataset.length, tally(windowsOf(dataset, { train: true }))]).toEqual([
    22,
    [4, 4, 4, 4, 4, 2],
  ]);
});

test("streaming draws from every stratum by weight, and repeats a series only if it must", async () => {
  const dataset = await from(STRATA, { ...BY_KIND, sampling: "stream" });
  const options = { batchSize: 2, steps: 2000, train: true };
  for (const { series } of dataset.batches({ ...options, steps: 100 })) {
    expect([series[0] === series[1], series[2], series[3]]).toEqual([false, 4, 4]);
  }
  const drawn = windowsOf(dataset, options);
  // The chance of being one of two successive draws with weights 1, 3 and 6.
  const chances = [0.1 + 0.3 / 7 + 0.6 / 4, 0.3 + 0.3 / 9 + 1.8 / 4, 0.6 + 0.6 / 9 + 1.8 / 7, 0, 2];
  expectClose(
    tally(drawn).map((count) => count / 2000),
    chances,
    0.03,
  );
  expect(new Set(drawn.map(String)).size).toBe(3 * 4 + 2);
  const epoch = (epoch, train) => windowsOf(dataset, { batchSize: 2, steps: 9, epoch, train });
  expect(epoch(1, true)).not.toEqual(epoch(2, true));
  expect(epoch(1, false)).toEqual(epoch(2, false));
  for (const { series } of dataset.batches({ batchSize: 3, steps: 50 }))
    expect([...series].sort()).toEqual([0, 1, 2, 4, 4, 4]);
});

test("a frozen sample is the same in every epoch, in another order", async () => {
  const dataset = await from(STRATA, { ...BY_KIND, sampling: "frozen", samples: 4000 });
  const epoch = (epoch, seed = 0) =>
    windowsOf(dataset, { batchSize: 100, train: true, epoch, seed });
  const text = (windows) => windows.map(String).sort();
  expect(epoch(0)).not.toEqual(epoch(1));
  expect(text(epoch(0))).toEqual(text(epoch(1)));
  expect(text(epoch(0))).not.toEqual(text(epoch(0, 1)));
  expectClose(
    tally(epoch(0)).map((count) => count / 2000),
    [0.1, 0.3, 0.6, 0, 1],
    0.03,
  );
});

// The history is 0, 4, 8 and the decoder 12; the known column has -6 there.
const SALES = {
  A: [0, 4, 8, 12].map((y, t) => ({ y, k: [0, 2, 0, -6][t], u: [3, 0, 5, 100][t] })),
};
const INPUTS = {
  maxEncoderLength: 3,
  timeVaryingKnownReals: ["k"],
  timeVaryingUnknownReals: ["y", "u"],
};

test.each([
  ["mean", [0, 9], 8 / 9, -6 / 5, 5 / 37],
  [
    "standard",
    [6, Math.sqrt(80 / 3)],
    2 / Math.sqrt(80 / 3),
    -5 / Math.sqrt(12),
    -22 / Math.sqrt(7118 / 3),
  ],
  ["log", [0, 1], Math.log(9), -Math.log(7), Math.log(6)],
  ["none", [0, 1], 8, -6, 5],
  ["window", [0, 7], 8 / 7, -6 / 5, 1],
  ["global", [0, 7], 8 / 7, -6 / 5, 1],
  [
    "global-standard",
    [6, Math.sqrt(20)],
    2 / Math.sqrt(20),
    -5 / Math.sqrt(12),
    7 / 3 / Math.sqrt(19 / 3),
  ],
])("the scaling %s", async (scaling, scale, y, k, u) => {
  const dataset = await from(SALES, {
    ...INPUTS,
    scaling,
    addLogScale: true,
    addRelativeAge: true,
  });
  const [{ scales, past, future, statics }] = samplesOf(dataset);
  expectClose([scales[0], past.y[2], future.k, past.u[2]], [scale, y, k, u]);
  expectClose(
    [statics.y_log_scale, past.relative_age, future.relative_age],
    [Math.log(scale[1]) / 2, 0, 0.25, 0.5, 0.75],
  );
});

test("a series of zeros has the mean scale 1, and a new one is scaled from its own history", async () => {
  const dataset = await from({ A: [0, 0, 0], B: [0, 9, 9] }, { scaling: "mean" });
  const later = await dataset.derive(tableOf({ C: [0, 4, 1000] }), { predictMode: true });
  expect([...samplesOf(dataset), ...samplesOf(later)].map(({ scales }) => scales[0])).toEqual([
    [0, 1],
    [0, 10],
    [0, 5],
  ]);
});

test("clipping bounds the history and training labels, but not scored labels or sparse series", async () => {
  const series = { A: [2, 2, 2, 2, 50, 90], B: [0, 0, 0, 0, 50, 90] };
  const options = { maxEncoderLength: 5, scaling: "window", timeVaryingUnknownReals: ["y"] };
  const dataset = await from(series, { ...options, clip: { upper: 0.5 } });
  const read = (samples) =>
    samples.map(({ history, labels, scales }) => [history[0][4], labels[0][0], scales[0][1]]);
  expectClose(read(samplesOf(dataset)), [
    [6, 90, 3.8],
    [50, 90, 51],
  ]);
  expectClose(read(samplesOf(dataset, { train: true, shuffle: false })), [
    [6, 6, 3.8],
    [50, 90, 51],
  ]);
  expectClose(samplesOf(dataset)[0].past.y.slice(-1), [6 / 3.8]);
  // By default the bound is 3 times the 0.97 quantile, which is 2 + 0.88 · 48.
  const label = async (clip) =>
    samplesOf(await from({ A: [2, 2, 2, 2, 50, 900] }, { ...options, clip }), { train: true })[0]
      .labels;
  expectClose([...(await label(undefined)), ...(await label(false))], [132.72, 900]);
});

test("weightByScale multiplies the weights by the target's order of size", async () => {
  const flat = (y) => upTo(3).map(() => ({ y, w: 2 }));
  const panel = await panelOf({ A: flat(0), B: flat(39), C: flat(5000) }, { weight: "w" });
  const weights = async (scaling) =>
    samplesOf(
      await TimeSeriesDataset.fromPanel(panel, { ...LENGTHS, scaling, weightByScale: true }),
    ).map(({ weight }) => weight);
  expectClose(await weights("mean"), [2.08, 3.4, 4]);
  expectClose(await weights("standard"), [2, 3.38, 4]);
});
