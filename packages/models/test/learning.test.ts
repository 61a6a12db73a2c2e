// Networks find what was planted in made-up data.

import { defineMetric, MAE, MultiLoss, QuantileLoss } from "@foretide/metrics";
import { Table } from "@foretide/preprocess";
import { describe, expect, test } from "vitest";
import { loadNetwork } from "../src/deep/index.js";
import { datasetOf, meanOf, NAMES, networkOf, shops } from "./network-support.js";

const TRAINING = {
  learningRate: [0.02, 0.02, 0.01, 0.003, 0.0005],
  maxEpochs: 5,
  gradientClip: 1,
  threads: 1,
};
const LARGE = { series: 20, length: 200 };
const NO_STATICS = { staticCategoricals: [], staticReals: [] };

async function trained(name, dataset, options, training = {}) {
  const network = networkOf(name, dataset, options);
  await network.train(dataset, { ...TRAINING, ...training });
  return network;
}

function poisson(mean, random) {
  let count = 0;
  for (let product = random(); product > Math.exp(-mean); product *= random()) count++;
  return count;
}

/** Of whole shape: a sum of exponentials. */
const gamma = (shape, scale, random) =>
  Array.from({ length: shape }, () => -scale * Math.log(1 - random())).reduce((a, b) => a + b, 0);

/** Each law's mean is `level`: 4 on the day d0, and otherwise 12. The expected values are for those two. */
const levelOf = (day) => (day === "d0" ? 4 : 12);
const normal = ({ day, draw }) => levelOf(day) * (1 + 0.25 * draw());
const spread = { forecast: [4, 12], "q0.1": [2.72, 8.16], "q0.9": [5.282, 15.845] };
const HEADS = [
  ["RMSE", normal, { forecast: [4, 12] }],
  ["Huber", normal, { forecast: [4, 12] }],
  ["QuantileLoss(quantiles=[0.1, 0.5, 0.9])", normal, spread],
  ["NormalDistributionLoss", normal, spread],
  ["PoissonLoss", ({ day, random }) => poisson(levelOf(day), random), { forecast: [4, 12] }],
  // Dispersion 0.5. The quantiles are those of scipy.stats.nbinom(2, 2 / (2 + mean)).
  [
    "NegativeBinomialDistributionLoss",
    ({ day, random }) => poisson(gamma(2, levelOf(day) / 2, random), random),
    { forecast: [4, 12], "q0.9": [9, 24] },
  ],
  [
    "TweedieLoss",
    ({ day, random }) => gamma(poisson(levelOf(day) / 2, random), 2, random),
    { forecast: [4, 12] },
  ],
];

describe.each(HEADS)("the head of %s", (loss, law, expected) => {
  const options = {
    ...NO_STATICS,
    timeVaryingKnownReals: [],
    timeVaryingUnknownReals: ["y"],
    scaling: "global",
    maxPredictionLength: 1,
    maxEncoderLength: 4,
  };

  test.each(["tft", "transformer"])("recovers its own distribution in %s", async (name) => {
    const dataset = await datasetOf(shops(law, LARGE), options);
    const network = await trained(name, dataset, { loss, dropout: 0 });
    const rows = (
      await network.predict(dataset, { quantiles: "q0.9" in expected ? [0.1, 0.9] : [] })
    ).toRows();
    for (const [column, values] of Object.entries(expected)) {
      const found = [true, false].map((first) =>
        meanOf(rows.filter(({ t }) => (t % 3 === 0) === first).map((row) => row[column])),
      );
      for (const at of [0, 1])
        expect(Math.abs(found[at] / values[at] - 1), column).toBeLessThan(0.08);
    }
  });

  test("trains in every network, with sample weights and on a log scale", async () => {
    const dataset = await datasetOf(
      shops((row) => Math.abs(law(row))),
      { ...options, maxPredictionLength: 2, scaling: "log", weightByScale: true },
    );
    const counts = await datasetOf(shops(law), {
      ...options,
      maxPredictionLength: 2,
      weightByScale: true,
    });
    for (const name of NAMES) {
      const own = loss.startsWith("Negative") ? counts : dataset;
      const network = networkOf(name, own, { loss });
      const { history } = await network.train(own, {
        ...TRAINING,
        learningRate: 0.01,
        batchSize: 32,
        validation: own,
      });
      expect(history.at(-1).validation.loss, name).toBeLessThan(history[0].validation.loss);
    }
  });
});

test("a count loss refuses negative values", async () => {
  const dataset = await datasetOf(shops(({ draw }) => draw()));
  await expect(trained("sage", dataset, { loss: "PoissonLoss" })).rejects.toThrow(
    /"y" has negative values. Use a loss such as QuantileLoss/,
  );
});

test("weights decide which samples count", async () => {
  const rows = shops(({ random }) => (random() < 0.5 ? 0 : 10), LARGE).toRows();
  const dataset = await datasetOf(
    Table.fromRows(rows.map((row) => ({ ...row, w: row.y > 0 ? 3 : 1 }))),
    { ...NO_STATICS, weight: "w" },
  );
  const network = await trained("tft", dataset, { loss: "MSE" });
  expect(meanOf((await network.predict(dataset)).toColumns().forecast)).toBeCloseTo(7.5, 0);
});

test.each(["tft", "weighted-transformer", "sage"])(
  "the one planted driver ranks first in %s",
  async (name) => {
    const dataset = await datasetOf(
      shops(({ price, draw }) => 10 - 3 * price + 0.3 * draw(), LARGE),
    );
    const { importances } = await (await trained(name, dataset, {})).interpret(dataset);
    const ranked = importances
      .toRows()
      .filter(({ role }) => role === "future")
      .sort((a, b) => b.importance - a.importance);
    expect(ranked[0].variable).toBe("price");
  },
);

test("a monotone constraint removes a planted response in the wrong direction, and keeps a right one", async () => {
  const table = shops(({ price, noise, draw }) => 50 + 4 * price + 4 * noise + draw(), LARGE);
  const dataset = await datasetOf(table, { scaling: undefined });
  const slopes = async (options) => {
    const network = await trained("tft", dataset, options);
    const meanAt = async (change) => {
      const ahead = table.toRows().map((row) => (row.t >= 197 ? { ...row, ...change } : row));
      return meanOf(
        (
          await network.predict(await network.dataset(Table.fromRows(ahead), { predictMode: true }))
        ).toColumns().forecast,
      );
    };
    return Promise.all(
      ["price", "noise"].map(
        async (name) => ((await meanAt({ [name]: 1 })) - (await meanAt({ [name]: -1 }))) / 2,
      ),
    );
  };
  expect((await slopes({}))[0]).toBeGreaterThan(3);
  const [price, noise] = await slopes({ monotoneConstraints: { price: -1, noise: 1 } });
  expect(price).toBeLessThan(0.1);
  expect(noise).toBeGreaterThan(3);
});

test("several targets, one of them labels, each learn from their own loss", async () => {
  const rows = shops(undefined, LARGE)
    .toRows()
    .map((row) => ({ ...row, busy: row.noise > 0 ? "yes" : "no" }));
  const dataset = await datasetOf(Table.fromRows(rows), {
    target: ["y", "busy"],
    scaling: undefined,
  });
  const network = await trained("tft", dataset, {});
  const truth = new Map(rows.map((row) => [`${row.shop} ${row.t}`, row]));
  const found = (await network.predict(dataset))
    .toRows()
    .map((row) => [row, truth.get(`${row.shop} ${row.t}`)]);
  expect(
    meanOf(found.map(([row, { busy }]) => Number(row["busy/forecast"] === busy))),
  ).toBeGreaterThan(0.9);
  // The noise alone gives 0.8, and ignoring the price 1.8.
  expect(meanOf(found.map(([row, { y }]) => Math.abs(row["y/forecast"] - y)))).toBeLessThan(1);
  expect(found[0][0]["busy/p(no)"] + found[0][0]["busy/p(yes)"]).toBeCloseTo(1, 9);
  await expect(
    trained("tft", dataset, { loss: new MultiLoss([new MAE(), new MAE()]) }),
  ).rejects.toThrow(/MAE does not suit "busy"/);
});

test("a plugin's metric in a composite is a loss", async () => {
  // It costs nine times as much to fall short, which the 0.9 quantile minimises.
  const shortfall = defineMetric({
    name: "Shortfall",
    loss: (forecast, actual) => actual.sub(forecast).mul(9).maximum(forecast.sub(actual)),
  });
  const dataset = await datasetOf(
    shops(({ random }) => 10 * random(), LARGE),
    NO_STATICS,
  );
  const network = await trained("tft", dataset, { loss: shortfall.add(new MAE().scale(1e-4)) });
  await expect(loadNetwork(network.toBytes())).rejects.toThrow(/Shortfall/);
  const loaded = await loadNetwork(network.toBytes(), { metrics: [shortfall] });
  expect(meanOf((await loaded.predict(dataset)).toColumns().forecast)).toBeCloseTo(9, 0);
  await expect(loaded.predict(dataset, { quantiles: [0.9] })).rejects.toThrow(/has no quantiles/);
  await trained(
    "tft",
    dataset,
    { loss: new QuantileLoss().add(shortfall) },
    { maxEpochs: 1, stepsPerEpoch: 2 },
  );
});
