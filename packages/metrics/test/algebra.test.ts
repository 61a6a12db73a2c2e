import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import {
  AggregationMetric,
  AUC,
  defineMetric,
  Huber,
  MAE,
  MAPE,
  MASE,
  type Metric,
  MSE,
  MultiLoss,
  PoissonLoss,
  parseMetric,
  QuantileLoss,
  R2,
  RMSE,
  RMSSE,
  SMAPE,
  toNested,
  WAPE,
} from "../src/index.js";
import { batches, expectClose, refusal, SEEDED } from "./support.js";

const POOLED = [
  new MAE(),
  new MSE(),
  new RMSE(),
  new MAPE(),
  new SMAPE(),
  new WAPE(),
  new RMSSE(),
  new MASE({ season: 2 }),
  new Huber({ delta: 2.5, reduction: "sqrt-mean" }),
];
const metrics = fc.constantFrom<Metric>(
  ...POOLED,
  new AggregationMetric(new MAE().add(new RMSE())),
);
const factors = fc.constantFrom(-2, -1, 0, 1e-7, 0.3, 1, 4);

type Batch = typeof batches extends fc.Arbitrary<infer Value> ? Value : never;
const scoreOf = (metric: Metric, batch: Batch) =>
  metric.score(batch.prediction, batch.target, batch);

describe("laws", () => {
  it("adds and scales as numbers do", () => {
    const law = fc.property(metrics, metrics, metrics, factors, batches, (a, b, c, k, batch) => {
      const [x, y, z] = [scoreOf(a, batch), scoreOf(b, batch), scoreOf(c, batch)];
      const combined = [
        a.add(b),
        b.add(a),
        a.add(b).add(c),
        a.add(b.add(c)),
        a.add(b).scale(k),
        a.scale(k).add(b.scale(k)),
        a.scale(k).scale(3),
      ];
      expectClose(
        combined.map((metric) => scoreOf(metric, batch)),
        [x + y, x + y, x + y + z, x + y + z, k * (x + y), k * (x + y), 3 * k * x],
      );
    });
    fc.assert(law, SEEDED);
  });

  it("reads every name back as the same metric", () => {
    const law = fc.property(metrics, metrics, factors, factors, batches, (a, b, j, k, batch) => {
      const metric = a.scale(j).add(b.scale(k));
      const parsed = parseMetric(metric.name);
      expect(parsed.name).toBe(metric.name);
      expectClose([scoreOf(parsed, batch)], [scoreOf(metric, batch)]);
    });
    fc.assert(law, SEEDED);
  });

  it("pools batches into the score of all their cells", () => {
    const pooled = fc.constantFrom<Metric>(...POOLED, new R2(), new RMSE().add(new MASE()));
    const law = fc.property(pooled, batches, (metric, batch) => {
      const pool = metric.accumulator();
      pool.update([1000], [1], { history: [1, 2, 4] });
      pool.reset();
      for (const range of [
        [0, 1],
        [1, 4],
      ]) {
        const entries = Object.entries(batch).map(([key, rows]) => [key, rows.slice(...range)]);
        const part = Object.fromEntries(entries) as Batch;
        pool.update(part.prediction, part.target, part);
      }
      expectClose([pool.compute()], [scoreOf(metric, batch)]);
    });
    fc.assert(law, SEEDED);
  });

  it("ranks across batches, even when the caller reuses its buffers", () => {
    const pool = new AUC().accumulator();
    const [scores, labels] = [Float64Array.of(0.1, 0.4), new Float64Array(2)];
    pool.update(scores, labels);
    scores.set([0.35, 0.8]);
    pool.update(scores, labels.fill(1));
    expect(pool.compute()).toBe(0.75);
  });
});

describe("combinations", () => {
  it("lets errors cancel in an aggregate, whose history is lined up by its end", () => {
    expect(parseMetric("Aggregation(MAE)").score([[3], [1]], [[2], [2]])).toBe(0);
    // The mean history is 0, 2, 6, so the scale is 3.
    const history = [
      [0, 1, 2],
      [3, 10],
    ];
    expect(parseMetric("Aggregation(MASE)").score([[8], [8]], [[2], [2]], { history })).toBe(2);
  });

  it("converts each target of a MultiLoss on its own scale", () => {
    const loss = new MultiLoss([new MAE(), new QuantileLoss({ quantiles: [0.5, 0.9] })], [1, 10]);
    const raw = [[[1]], [[[0, 1]]]];
    const options = { perTarget: [{ targetScale: [10, 2] }, { targetScale: [5, 1] }] };
    expect(loss.toPrediction(raw, options).map(toNested)).toEqual([[[12]], [[5]]]);
    expect(loss.score(raw, [[[11]], [[5]]], options)).toBeCloseTo(1 + 10 * 0.1, 12);
    expect(() => loss.score(raw, [[[11]]])).toThrow(refusal("SHAPE_MISMATCH", /2 targets/));
  });

  it("says what a metric reads, which forecast suits it and which way is better", () => {
    const traits = (name: string) => {
      const { input, optimum, higherIsBetter } = parseMetric(name);
      return [input, optimum, higherIsBetter];
    };
    expect(traits("MASE + RMSE")).toEqual(["point", "median", false]);
    expect(traits("R2 - MAE")).toEqual(["point", "mean", true]);
    expect(traits("-R2")).toEqual(["point", "mean", false]);
    expect(traits("QuantileLoss + MAE")).toEqual(["quantiles", "median", false]);
    expect(traits("Tweedie(p=1.2)")).toEqual(["log-mean", "mean", false]);
    expect(new PoissonLoss().add(new MAE()).losses([0], [3]).data).toEqual(Float64Array.of(1 + 2));
  });

  it("works with a metric from another copy of the package", async () => {
    vi.resetModules();
    const copy = await import("../src/index.js");
    expect(copy.MAE).not.toBe(MAE);
    const cubic = copy.defineMetric({
      name: "Cubic",
      loss: (x, y) => x.sub(y).abs().mul(x.sub(y).square()),
    });
    expect(parseMetric("mae + 2*aggregation(CUBIC)", [cubic]).score([3], [1])).toBe(18);
    expect(new MAE().add(cubic.scale(2)).name).toBe("MAE + 2*Cubic");
  });
});

describe("parseMetric", () => {
  it.each([
    ["smape+1e-4*mae", "SMAPE + 0.0001*MAE"],
    ["2*(MAE - rmse/4)", "2*MAE - 0.5*RMSE"],
    ["MAE*3 + AggregationMetric(MAE)", "3*MAE + Aggregation(MAE)"],
    ["mase(scaling='window', season = 12)", "MASE(season=12, scaling=window)"],
    ["wql(quantiles=[.1,.9])", "WeightedQuantileLoss(quantiles=[0.1, 0.9])"],
    ["R2_score()", "R2"],
  ])("reads %s", (expression, name) => {
    expect(parseMetric(expression).name).toBe(name);
  });

  it.each([
    ["MEA", "UNKNOWN_METRIC", /"MEA".*MAE, MSE.*Mine/],
    ["constructor", "UNKNOWN_METRIC", /"constructor"/],
    ["", "INVALID_EXPRESSION", /expected a metric/],
    ["MAE +", "INVALID_EXPRESSION", /character 6/],
    [`${"MAE+".repeat(100)}MAE`, "INVALID_EXPRESSION", /more than 100 terms/],
    ["MAE RMSE", "INVALID_EXPRESSION", /character 5/],
    ["MAE * RMSE", "INVALID_EXPRESSION", /cannot be multiplied/],
    ["MAE + 1", "INVALID_EXPRESSION", /must multiply a metric/],
    ["MAE / 0", "INVALID_EXPRESSION", /other than 0/],
    ["(MAE", "INVALID_EXPRESSION", /expected "\)"/],
    ["MAE + Poisson", "INVALID_EXPRESSION", /write PoissonLoss first/],
    ["MAE + R2", "INVALID_OPTION", /opposite directions/],
    ["1e999*MAE", "INVALID_OPTION", /finite/],
    ["Mine(a=1)", "INVALID_OPTION", /takes none/],
    ["WAPE(a=1)", "INVALID_OPTION", /takes none/],
    ["AIC", "INVALID_OPTION", /numParams/],
  ])("refuses %j", (expression, code, message) => {
    const mine = defineMetric({ name: "Mine", loss: (x) => x });
    expect(() => parseMetric(expression, [mine])).toThrow(refusal(code, message));
  });
});
