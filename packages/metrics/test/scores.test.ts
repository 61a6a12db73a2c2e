import { describe, expect, it } from "vitest";
import {
  AIC,
  AUC,
  AUPR,
  accuracyByGroup,
  BIC,
  CrossEntropy,
  defineMetric,
  Huber,
  IntervalCoverage,
  Likelihood,
  MAE,
  MAPE,
  MASE,
  MSE,
  parseMetric,
  R2,
  RMSE,
  RMSSE,
  SMAPE,
  toNested,
  WAPE,
  WeightedQuantileLoss,
} from "../src/index.js";
import { refusal } from "./support.js";

describe("formulas", () => {
  // The errors are 1, -3 and 0.
  const [prediction, target] = [
    [3, 1, 6],
    [2, 4, 6],
  ];
  it.each(
    [
      [new MAE(), 4 / 3],
      [new MSE(), 10 / 3],
      [new RMSE(), Math.sqrt(10 / 3)],
      [new MAPE(), (1 / 2 + 3 / 4) / 3],
      [new SMAPE(), (2 / 5 + 6 / 5) / 3],
      [new WAPE(), 4 / 12],
      [new R2(), 1 - 10 / 8],
      [new Huber({ delta: 2 }), (0.5 + 4) / 3],
      [new MASE(), 4 / 3 / 2],
      [new RMSSE(), Math.sqrt(10 / 3 / 5)],
      [new AIC({ numParams: 2 }), 4 + 3 * Math.log(10 / 3)],
      [new BIC({ numParams: 2 }), 2 * Math.log(3) + 3 * Math.log(10 / 3)],
    ].map(([metric, value]) => ({ metric: metric as MAE, value: value as number })),
  )("$metric.name", ({ metric, value }) => {
    expect(metric.score(prediction, target, { history: [1, 2, 5] })).toBeCloseTo(value, 7);
  });

  it("weights R2 as scikit-learn does", () => {
    const score = new R2().score([2.5, 0, 2, 8, 3], [3, -0.5, 2, 7, 4.2], {
      weight: [1, 2, 0.5, 3, 1],
    });
    expect(score).toBeCloseTo(0.9259713584754949, 12);
  });

  it("keeps R2 exact far from zero", () => {
    const far = (values: number[]) => values.map((value) => value + 1e12);
    expect(new R2().score(far(prediction), far(target))).toBe(-0.25);
  });

  it("judges quantile forecasts", () => {
    const quantiles = [0.1, 0.9];
    const bands = [
      [1, 3],
      [1, 3],
      [1, 3],
    ];
    expect(new IntervalCoverage({ quantiles }).score(bands, [1, 2, 5])).toBeCloseTo(2 / 3, 12);
    // Twice the pinball losses: 0 and 0.4, 0.2 and 0.2, 0.8 and 3.6.
    expect(new WeightedQuantileLoss({ quantiles }).score(bands, [1, 2, 5])).toBeCloseTo(
      2.6 / 8,
      12,
    );
  });

  it("matches scikit-learn on class probabilities with ties and weights", () => {
    const [scores, labels] = [
      [0.2, 0.7, 0.4, 0.4, 0.9, 0.8],
      [0, 1, 1, 0, 1, 0],
    ];
    const weight = [1, 2, 0.5, 3, 1, 2];
    const logLoss = 0.6202888798308358;
    expect(new AUC().score(scores, labels, { weight })).toBeCloseTo(0.7261904761904762, 12);
    expect(new AUPR().score(scores, labels, { weight })).toBeCloseTo(0.6246498599439776, 12);
    expect(new Likelihood().score(scores, labels)).toBeCloseTo(logLoss, 12);
    const criterion = new AIC({ numParams: 3, task: "classification" });
    expect(criterion.score(scores, labels)).toBeCloseTo(6 + 12 * logLoss, 12);
  });

  it("takes logits too large to exponentiate", () => {
    expect(new CrossEntropy().score([[1000, 1000]], [1])).toBeCloseTo(Math.LN2, 12);
  });

  it("gives a custom loss lengths, weights and the algebra", () => {
    const under = defineMetric({ name: "Under", loss: (x, y) => y.sub(x).maximum(0) });
    const options = { lengths: [2], weight: [[1, 2, 1]] };
    expect(under.scale(10).score([prediction], [target], options)).toBe(30);
  });

  it("sums row-level errors by group", () => {
    const rows = accuracyByGroup([12, 8, 30, 1, 9], [10, 10, 10, 0, Number.NaN], {
      store: ["a", "a", "b", "c", "c"],
    });
    expect(rows).toMatchObject([
      { group: { store: "a" }, count: 2, accuracy: 80, bias: 0 },
      { group: { store: "b" }, count: 1, accuracy: -100, bias: 200 },
      { group: { store: "c" }, count: 1, accuracy: null, bias: null },
    ]);
  });
});

describe("inputs", () => {
  const mae = new MAE();

  it("reads nested, typed and flat arrays alike", () => {
    const flat = { data: Float64Array.of(1, 2, 3, 4), shape: [2, 2] };
    expect(mae.score(flat, [Float32Array.of(1, 4), Int32Array.of(3, 8)])).toBe(1.5);
    expect(mae.score(flat.data, [1, 4, 3, 8])).toBe(1.5);
  });

  it("scores a target with several outputs per step", () => {
    const target = [
      [
        [1, 3],
        [100, 100],
      ],
    ];
    expect(
      mae.score(
        [
          [
            [0, 0],
            [0, 0],
          ],
        ],
        target,
        { lengths: [1], weight: [[2, 1]] },
      ),
    ).toBe(4);
  });

  it("leaves out a NaN target, whatever its prediction and weight", () => {
    const input = [[1, Number.NaN, 3], [2, Number.NaN, 6], { weight: [1, Number.NaN, 1] }] as const;
    expect(mae.evaluate(...input)).toEqual({ value: 2, count: 2, undefinedCount: 0 });
    expect(toNested(mae.losses(...input))).toEqual([1, Number.NaN, 3]);
  });

  it.each([
    ["SHAPE_MISMATCH", /\[3\] but the target is \[2\]/, () => mae.score([1, 2, 3], [1, 2])],
    ["SHAPE_MISMATCH", /rows differ in length/, () => mae.score([[1, 2], [3]], [[1, 2], [3]])],
    [
      "SHAPE_MISMATCH",
      /3 numbers.*needs 4/,
      () => mae.score({ data: [1, 2, 3], shape: [2, 2] }, [1]),
    ],
    ["SHAPE_MISMATCH", /one value per cell/, () => mae.score([[1, 2]], [1])],
    ["SHAPE_MISMATCH", /needs 7 outputs/, () => parseMetric("QuantileLoss").score([[1, 2]], [1])],
    ["SHAPE_MISMATCH", /weight is \[1\]/, () => mae.score([1, 2], [1, 2], { weight: [1] })],
    ["SHAPE_MISMATCH", /2 rows for 1/, () => new MASE().score([1], [1], { history: [[1], [2]] })],
    ["INVALID_INPUT", /lengths\[0\] is 3/, () => mae.score([[1, 2]], [[1, 2]], { lengths: [3] })],
    ["INVALID_INPUT", /weight at \[0\] is -1/, () => mae.score([1], [1], { weight: [-1] })],
    ["INVALID_INPUT", /"2" at \[1\]/, () => mae.score([1, "2"] as never, [1, 2])],
    ["INVALID_INPUT", /2 is not a class index/, () => new CrossEntropy().score([[0, 1]], [2])],
    ["INVALID_INPUT", /needs probabilities/, () => new Likelihood().score([[-1, 2]], [1])],
    ["INVALID_OPTION", /delta must be a positive/, () => new Huber({ delta: 0 })],
    ["INVALID_OPTION", /no option "seasn"/, () => new MASE({ seasn: 2 } as never)],
    ["MISSING_HISTORY", /MASE/, () => new MASE().score([1], [1])],
    ["NON_FINITE", /prediction at \[1\] is NaN/, () => mae.evaluate([1, Number.NaN], [1, 2])],
    ["UNSUPPORTED", /R2 is not an average/, () => new R2().losses([1, 2], [1, 3])],
  ])("refuses with %s: %s", (code, message, call) => {
    expect(call).toThrow(refusal(code, message));
  });
});

describe("undefined cells", () => {
  it("never calls MAPE perfect for missing two zeros", () => {
    const input = [
      [50, 50, 10],
      [0, 0, 10],
    ] as const;
    expect(new MAPE().evaluate(...input)).toEqual({ value: 0, count: 1, undefinedCount: 2 });
    expect(new MAPE().score(...input)).toBeGreaterThan(1e9);
    expect(new MAPE().evaluate([50], [0])).toEqual({ value: null, count: 0, undefinedCount: 1 });
    expect(parseMetric("MAE + MAPE").evaluate(...input)).toEqual({
      value: 100 / 3,
      count: 1,
      undefinedCount: 2,
    });
  });

  it.each([new MASE(), new RMSSE()])(
    "$name leaves out constant, periodic and short histories",
    (metric) => {
      const rounded = [0.1 + 0.2, 1, 0.3, 1];
      const history = [
        [7, 7, 7, 7],
        [1, 5, 1, 5],
        rounded,
        [1, 2],
        [],
        Float64Array.of(1, 2, 3, 4),
      ];
      const result = metric.evaluate([9, 9, 9, 9, 9, 9], [5, 5, 5, 5, 5, 5], {
        history,
        season: 2,
      });
      expect(result).toEqual({ value: 2, count: 1, undefinedCount: 5 });
    },
  );

  it("skips a gap without closing it up, and prefers the metric's own season", () => {
    const options = { history: [[1, 3, Number.NaN, 50, 52]], season: 3 };
    expect(new MASE({ season: 1 }).score([4], [0], options)).toBe(2);
  });

  it.each([
    ["WAPE", [0, 0]],
    ["R2", [0.1, 0.1]],
    ["AUC", [1, 1]],
    ["MAE + MASE", [1, 2]],
    ["AIC(numParams=1)", [0.5, 0.6]],
  ])("%s gives null, or an error from score, when nothing is left", (name, target) => {
    const metric = parseMetric(name);
    const input = [[0.5, 0.6], target, { history: [3, 3] }] as const;
    expect(metric.evaluate(...input)).toEqual({ value: null, count: 0, undefinedCount: 2 });
    expect(() => metric.score(...input)).toThrow(refusal("UNDEFINED_SCORE", /all 2 observed/));
  });

  it("has no value for no cells", () => {
    expect(parseMetric("MAE + Aggregation(RMSE) - R2").evaluate([], [])).toEqual({
      value: null,
      count: 0,
      undefinedCount: 0,
    });
  });
});

it("refuses a misspelt option of a call, which would change the score", () => {
  const mae = new MAE();
  expect(mae.score([1, 1], [2, 5], { weight: [1, 0] })).toBe(0.5);
  expect(() => mae.score([1, 1], [2, 5], { weights: [1, 0] })).toThrow(/no option "weights"/);
  expect(() => mae.toPrediction([1, 1], { target_scale: [0, 2] })).toThrow(/Write "targetScale"/);
});
