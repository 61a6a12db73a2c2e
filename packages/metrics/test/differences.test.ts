// Where these metrics depart from pytorch-forecasting 1.0.0 on purpose.
import { expect, it } from "vitest";
import {
  AggregationMetric,
  BetaDistributionLoss,
  LogNormalDistributionLoss,
  MAE,
  MASE,
  NegativeBinomialDistributionLoss,
  NormalDistributionLoss,
  PoissonLoss,
  QuantileLoss,
  RMSE,
  TweedieLoss,
  toNested,
} from "../src/index.js";
import { expectClose, refusal } from "./support.js";

it("raises an error naming the metric and the cell for a non-finite loss", () => {
  expect(() => new PoissonLoss().score([[0, 800]], [[1, 1]])).toThrow(
    refusal("NON_FINITE", /PoissonLoss: the loss at \[0, 1\] is Infinity/),
  );
});

it("never scores padding, even zeros under LogNormal", () => {
  const score = new LogNormalDistributionLoss().score(
    [
      [
        [0, 1],
        [0, 0],
      ],
    ],
    [[1, 0]],
    { lengths: [1] },
  );
  expect(score).toBeCloseTo(0.5 * Math.log(2 * Math.PI), 12);
});

it("weights MASE per cell and scales it by the history alone", () => {
  const options = {
    history: [
      [0, 2],
      [0, 4],
    ],
    weight: [
      [1, 2, 3],
      [4, 5, 6],
    ],
  };
  const losses = new MASE().losses(
    [
      [1, 1, 1],
      [1, 1, 1],
    ],
    [
      [3, 3, 1001],
      [5, 5, 5],
    ],
    options,
  );
  expect(toNested(losses)).toEqual([
    [1, 2, 1500],
    [4, 5, 6],
  ]);
  // The window 0, 2, 8 moves by 8 in all, over a length of 3.
  const window = new MASE({ scaling: "window" }).score([[0]], [[8]], { history: [[0, 2]] });
  expect(window).toBeCloseTo(8 / (8 / 3 + 1e-6), 12);
});

it("aggregates weighted, ragged quantiles and skips a step without weight", () => {
  const metric = new AggregationMetric(new QuantileLoss({ quantiles: [0.25, 0.75] }));
  const prediction = [
    [
      [0, 4],
      [2, 6],
      [9, 9],
    ],
    [
      [4, 8],
      [50, 50],
      [50, 50],
    ],
  ];
  const options = {
    lengths: [3, 1],
    weight: [
      [1, 1, 0],
      [3, 1, 1],
    ],
  };
  // Step 0 judges (3, 7) against 5, for 1 and 1. Step 1 judges (2, 6) against 6, for 2 and 0.
  expect(
    metric.score(
      prediction,
      [
        [2, 6, 0],
        [6, 0, 0],
      ],
      options,
    ),
  ).toBe(1);
});

it("leaves a composite unchanged when it is extended or scaled", () => {
  const sum = new MAE().add(new RMSE());
  expect(sum.add(new MAE()).scale(5).score([3], [1])).toBe(30);
  expect(sum.score([3], [1])).toBe(4);
});

it("rescales a composite by its first term and gives point terms that term's forecast", () => {
  const metric = new QuantileLoss({ quantiles: [0.5, 0.75] }).add(new MAE());
  // The outputs become 12 and 16, with quantile losses 2 and 3; MAE sees the 12.
  expect(metric.score([[1, 3]], [10], { targetScale: [10, 2] })).toBe(2.5 + 2);
});

it("uses the Poisson loss for Tweedie at p = 1, and exponentiates exactly once", () => {
  expect(new TweedieLoss({ p: 1 }).score([1], [2])).toBeCloseTo(Math.E - 2, 12);
  expectClose(new TweedieLoss().toQuantiles([1]).data, [Math.E]);
  const options = { targetScale: [1, 2], normalizer: { transformation: "log" } };
  for (const loss of [new PoissonLoss(), new TweedieLoss()]) {
    expectClose(loss.toPrediction([0.5], options).data, [Math.exp(2)]);
  }
});

it("computes means and quantiles without random draws", () => {
  const quantiles = [0.1, 0.5, 0.9];
  expect([...new NormalDistributionLoss().toPrediction([[3, 100]]).data]).toEqual([3]);
  // From SciPy.
  const counts = new NegativeBinomialDistributionLoss({ quantiles }).toQuantiles([[4, 0.5]]);
  expect([...counts.data]).toEqual([0, 3, 9]);
  const shares = new BetaDistributionLoss({ quantiles }).toQuantiles([[0.3, 10]]);
  expectClose(shares.data, [0.12949729685768968, 0.2862366680227827, 0.490081194445803]);
});

it("finds a point forecast without the level 0.5", () => {
  const pointOf = (quantiles: number[]) =>
    new QuantileLoss({ quantiles }).toPrediction([[10, 20]]).data;
  expectClose(pointOf([0.4, 0.8]), [12.5]);
  expectClose(pointOf([0.8, 0.4]), [17.5]);
  expectClose(pointOf([0.6, 0.9]), [10]);
  expectClose(pointOf([0.1, 0.3]), [20]);
});
