// The long numbers here are SciPy's.
import { describe, expect, it } from "vitest";
import {
  BetaDistributionLoss,
  type Distribution,
  DistributionLoss,
  LogNormalDistributionLoss,
  NegativeBinomialDistributionLoss,
  NormalDistributionLoss,
  PoissonLoss,
  type Values,
} from "../src/index.js";
import { digamma, logGamma, normalQuantile } from "../src/special.js";
import { expectClose, refusal } from "./support.js";

const quantiles = [0.001, 0.1, 0.5, 0.9, 0.999];
const normal = new NormalDistributionLoss();
const logNormal = new LogNormalDistributionLoss();
const negativeBinomial = new NegativeBinomialDistributionLoss();
const beta = new BetaDistributionLoss();

it("computes the special functions to float64 precision", () => {
  const points = [1e-8, 0.1, 0.5, 3.7, 14.9, 171.5, 1e7];
  expectClose(
    points.map(logGamma),
    [
      18.42068073818021, 2.252712651734206, 0.5723649429247, 1.428072326665388, 24.924132002217277,
      709.1431630309283, 151180949.36947393,
    ],
    1e-13,
  );
  expectClose(
    points.map(digamma),
    [
      -100000000.57721564, -10.423754940411076, -1.9635100260214235, 1.1671535393615113,
      2.667428976216042, 5.141664981434, 16.11809560095832,
    ],
    1e-13,
  );
  expectClose(
    [1e-12, 0.02, 0.4999, 0.75, 0.999999].map(normalQuantile),
    [
      -7.034483825301131, -2.053748910631823, -0.0002506628300880075, 0.6744897501960817,
      4.753424308817087,
    ],
    1e-12,
  );
});

describe("quantiles", () => {
  it.each([
    [0.01, [0, 0, 0, 0, 1]],
    [3.5, [0, 1, 3, 6, 11]],
    [1e6, [996911, 998719, 1000000, 1001282, 1003092]],
  ])("Poisson with mean %d", (mean, expected) => {
    expect([...new PoissonLoss().toQuantiles([Math.log(mean)], { quantiles }).data]).toEqual(
      expected,
    );
  });

  it.each([
    [
      [0.3, 8],
      [0, 0, 0, 1, 10],
    ],
    [
      [5000, 0.01],
      [3582, 4365, 4983, 5657, 6705],
    ],
  ])("negative binomial %j", (parameters, expected) => {
    expect([...negativeBinomial.toQuantiles([parameters], { quantiles }).data]).toEqual(expected);
  });

  it.each([
    [
      [0.1, 0.8],
      [
        5.471260972903017e-38, 5.471260972902196e-13, 0.00029866123310411477, 0.40946934032454696,
        0.9984697280854143,
      ],
    ],
    [
      [0.7, 5000],
      [
        0.6797534470968452, 0.6916779169163201, 0.700026668558893, 0.7082878133466182,
        0.719790751103964,
      ],
    ],
  ])("beta %j", (parameters, expected) => {
    const { data } = beta.toQuantiles([parameters], { quantiles });
    expectClose(data.map(Math.log), expected.map(Math.log));
  });
});

it.each([
  ["log", Math.exp(0.4 + 1.125)],
  ["log1p", Math.expm1(0.4 + 1.125)],
  ["count", -0.6],
  ["sqrt", 0.16 + 2.25],
  ["logit", 0.5702968496954495],
  ["softplus", 1.1391504734941482],
  ["relu", 0.8195651477084108],
  ["signed-log", 2.367061955537687],
])("gives the mean of a normal under %s", (transformation, mean) => {
  expectClose(normal.toPrediction([[0.4, 1.5]], { normalizer: { transformation } }).data, [mean]);
});

it("treats a custom pair like the built-in it equals", () => {
  const options = {
    normalizer: { transformation: { name: "ln", forward: Math.log, inverse: Math.exp } },
  };
  const loss = 0.5 * Math.log(3) ** 2 + 0.5 * Math.log(2 * Math.PI) + Math.log(3);
  expect(normal.score([[0, 1]], [3], options)).toBeCloseTo(loss, 8);
  expectClose(normal.toPrediction([[0, 1]], options).data, [Math.exp(0.5)]);
});

it.each([
  { loss: normal, parameters: [3, 2], mean: 3, variance: 4 },
  {
    loss: logNormal,
    parameters: [0, 0.25],
    mean: Math.exp(1 / 32),
    variance: Math.expm1(1 / 16) * Math.exp(1 / 16),
  },
  { loss: negativeBinomial, parameters: [4, 0.5], mean: 4, variance: 12 },
  { loss: beta, parameters: [0.3, 9], mean: 0.3, variance: 0.021 },
])(
  "$loss.name draws seeded samples with its mean and variance",
  ({ loss, parameters, mean, variance }) => {
    const count = 5000;
    const { data, shape } = loss.sample([[parameters]], count, { seed: 1 });
    expect(shape).toEqual([1, 1, count]);
    const average = data.reduce((sum, y) => sum + y) / count;
    const spread = data.reduce((sum, y) => sum + (y - mean) ** 2, 0) / count;
    expect(Math.abs(average - mean)).toBeLessThan(4 * Math.sqrt(variance / count));
    expect(Math.abs(spread / variance - 1)).toBeLessThan(0.12);
    expect(loss.sample([[parameters]], 20, { seed: 1 }).data).toEqual(data.slice(0, 20));
    expect(loss.sample([[parameters]], 20, { seed: 2 }).data).not.toEqual(data.slice(0, 20));
  },
);

it.each([
  { loss: logNormal, normalizer: { center: true }, needs: /"log" or "log1p"/ },
  { loss: negativeBinomial, normalizer: { center: true }, needs: /center: false/ },
  {
    loss: negativeBinomial,
    normalizer: { center: false, transformation: "log" },
    needs: /other than/,
  },
  { loss: beta, normalizer: { center: false, transformation: "logit" }, needs: /center: true/ },
])("$loss.name refuses the normalizer $normalizer", ({ loss, normalizer, needs }) => {
  expect(() => loss.rescale([[0, 0]], { targetScale: [0, 1], normalizer })).toThrow(
    refusal("UNSUITABLE_NORMALIZER", needs),
  );
});

it("builds a loss from a new distribution", () => {
  const exponential: Distribution<readonly [Values]> = {
    name: "Exponential",
    parameterCount: 1,
    rescale: ([raw], { scale }) => [raw.exp().mul(scale)],
    logDensity: ([mean], y) => y.div(mean).add(mean.log()).neg(),
    mean: ([mean]) => mean,
    quantile: ([mean], levels) => levels.neg().log1p().neg().mul(mean),
  };
  const loss = new DistributionLoss(exponential, { quantiles: [0.5] });
  expect(loss.score([0], [4], { targetScale: [0, 2] })).toBeCloseTo(2 + Math.LN2, 12);
  expectClose(loss.toQuantiles([2]).data, [2 * Math.LN2]);
});
