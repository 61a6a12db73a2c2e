import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Table } from "@foretide/preprocess";
import {
  makeHistoricalData,
  preprocessData,
  splitData,
  targetModification,
  temporalTest,
} from "@foretide/preprocess/spatiotemporal";
import { describe, expect, test } from "vitest";
import {
  lafopafo,
  performance,
  predict,
  predictFuture,
  stpredict,
  trainEvaluate,
  trainTest,
  trainValidate,
} from "../src/spatiotemporal/index.js";
import { failure, warningOf, wobble } from "./helpers.js";

const day = (t) =>
  new Date(Date.UTC(2021, 0, 1 + t)).toISOString().slice(0, 10).replaceAll("-", "/");
/** Units A, B and C over `length` days. `cells` gives the other columns. */
const data = (cells, length = 40, units = ["A", "B", "C"]) =>
  Table.fromRows(
    units.flatMap((unit, u) =>
      Array.from({ length }, (_, t) => ({
        "spatial id level 1": unit,
        "temporal id": day(t),
        ...cells(t, u),
      })),
    ),
  );
const driver = (t, u) => 10 * wobble(t + 100 * u);
/** The target is 50 plus three times what x was two days before. */
const DRIVEN = data((t, u) => ({
  target: 50 + 3 * driver(t - 2, u),
  x: driver(t, u),
  noise: wobble(t + u + 0.5),
}));
const roles = (...temporalCovariates) => ({ columnIdentifier: { temporalCovariates } });
const tables = (options?) =>
  preprocessData(DRIVEN, {
    forecastHorizon: 2,
    historyLength: { "target,x,noise": 2 },
    ...roles("target", "x", "noise"),
    ...options,
  });
const OLS = { glm: { alpha: 0, tol: 1e-12 } };

/** A model that predicts 0, and keeps what it was given. */
function spy(calls) {
  return function spied(xTrain, xValidation, yTrain) {
    calls.push({ xTrain, xValidation, yTrain });
    return [yTrain.map(() => 0), xValidation.map(() => 0), "its model"];
  };
}
/** Its one feature and its target are the day's number, so that a model's rows tell their times. */
const CLOCK = data((t) => ({ target: t }), 30, ["A"]);
const clock = (options?) =>
  preprocessData(CLOCK, { forecastHorizon: 3, ...roles("target"), ...options });
const times = (rows) => rows.map((row) => row.at(-1));
const from = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

describe("the search", () => {
  test("finds the driver, tests it and forecasts with it", async () => {
    const result = await predict(await tables(), {
      models: ["knn", OLS],
      performanceMeasures: ["MAE", "R2_score"],
    });
    expect(result.best.model).toBe("glm");
    expect(result.best.features[0]).toBe("x t");
    expect(result.testScores.MAE).toBeLessThan(1e-4);
    expect(result.testScores.R2_score).toBeCloseTo(1, 8);
    // Two histories, three prefixes and two models.
    expect(result.searches[0].validationPerformance.rowCount).toBe(12);
    const future = result.futurePredictions.toRows();
    expect(future.map((row) => [row["spatial id"], row["temporal id"], row.real])).toEqual(
      [40, 41].flatMap((t) => ["A", "B", "C"].map((unit) => [unit, day(t), null])),
    );
    for (const [at, row] of future.entries())
      expect(row.prediction).toBeCloseTo(50 + 3 * driver(38 + Math.floor(at / 3), at % 3), 3);
  });

  test("gives ties to the earlier model, the shorter history and the smaller set", async () => {
    const [first, second] = [spy([]), Object.defineProperty(spy([]), "name", { value: "second" })];
    expect((await trainValidate(await tables(), { models: [first, second] })).best).toMatchObject({
      model: first,
      history: 1,
      features: ["x t"],
    });
  });

  test("tries grids, features one by one, and forced covariates first", async () => {
    const { validationPerformance, rankedFeatures } = await trainValidate(await tables(), {
      models: [{ knn: { nNeighbors: [1, 5], weights: "distance" } }],
      featureSets: { feature: "correlation" },
      forcedCovariates: ["noise"],
    });
    expect(rankedFeatures.toColumns()["h=2"].slice(0, 3)).toEqual(["noise t", "noise t-1", "x t"]);
    // Sizes 1 to 3 at history 1, and 2 to 6 at history 2.
    expect(validationPerformance.rowCount).toBe(2 * (3 + 5));
  });

  test("its best choice goes on to trainTest, predictFuture and the fitted model", async () => {
    const all = await tables();
    const { best, fitted } = await trainValidate(all, {
      models: [OLS],
      featureScaler: "standardize",
      targetScaler: "normalize",
    });
    expect(
      (await trainTest(all, { ...best, performanceBenchmark: "MAE" })).scores.MAE,
    ).toBeLessThan(1e-4);
    expect((await predictFuture(all, best)).toRows()[0].prediction).toBeCloseTo(
      50 + 3 * driver(38, 0),
      3,
    );
    for (const row of (await fitted.predict(all[best.history - 1])).toRows().slice(0, 5))
      expect(row.prediction).toBeCloseTo(row.real, 3);
  });

  test("a one-by-one test searches afresh for each time, and refits for each future time", async () => {
    const calls = [];
    const result = await lafopafo(await clock(), { models: [spy(calls)], instanceTestingSize: 2 });
    // Origins 0 to 26 have a target. A test at 26 may know the targets of origins up to 23.
    const fits = new Set(
      calls.map(({ xTrain, xValidation }) => `${times(xTrain).at(-1)} > ${times(xValidation)}`),
    );
    expect([...fits]).toEqual(
      [
        "20 > 23",
        "23 > 26",
        "19 > 22",
        "22 > 25",
        "23 > 26",
        "24 > 27",
        "25 > 28",
        "26 > 29",
      ].filter((fit, at, all) => all.indexOf(fit) === at),
    );
    expect(result.testPerformance.toColumns()["test point"]).toEqual(["1", "2", "All test points"]);
  });

  test("a mixed model can undo a base model's bias", async () => {
    const halved = (xTrain, xValidation) => [
      xTrain.map(([x]) => (50 + 3 * x) / 2),
      xValidation.map(([x]) => (50 + 3 * x) / 2),
    ];
    const result = await predict(await tables({ historyLength: 1, ...roles("x") }), {
      models: [halved],
      mixedModels: [OLS],
      performanceBenchmark: "MAE",
    });
    expect(result.testPredictions.toRows()[0]["model name"]).toBe("mixed_glm");
    expect(result.testScores.MAE).toBeLessThan(1e-4);
  });

  test.each(["knn", "glm", "gbm", "nn"])(
    "%s classifies, also under a mixed model",
    async (model) => {
      const labelled = data(
        (t, u) => ({
          target: [9, 2, 5][Math.floor((driver(t - 1, u) + 5) * 0.3)],
          x: driver(t, u),
        }),
        90,
      );
      const result = await stpredict(labelled, {
        forecastHorizon: 1,
        modelType: "classification",
        models: [model],
        mixedModels: ["glm"],
        performanceMeasures: ["AUPR", "likelihood"],
        ...roles("x"),
      });
      expect(result.futurePredictions.names.slice(-3)).toEqual(["class 2", "class 5", "class 9"]);
      expect(result.testScores.AUC).toBeGreaterThan(0.9);
      for (const row of result.futurePredictions.toRows())
        expect(row["class 2"] + row["class 5"] + row["class 9"]).toBeCloseTo(1, 6);
    },
  );

  test("trainEvaluate scales by the training rows alone, and a constant column by 1", async () => {
    const rows = (values, start) =>
      Table.fromRows(
        values.map((x, at) => ({
          "spatial id": "A",
          "temporal id": start + at,
          Target: x,
          "x t": x,
          size: start,
        })),
      );
    const seen = async (featureScaler) => {
      const calls = [];
      const { model } = await trainEvaluate(rows([1, 3], 1), rows([7], 3), {
        model: spy(calls),
        featureScaler,
      });
      expect(model).toBe("its model");
      return calls[0].xValidation.at(-1);
    };
    expect(await seen("normalize")).toEqual([3, 2]);
    expect(await seen("standardize")).toEqual([5, 2]);
    expect((await seen("logarithmic"))[0]).toBeCloseTo(Math.log(8), 12);
  });

  test.each([
    [{ modelType: "classification", targetScaler: "normalize" }, /Classes cannot be scaled/],
    [{ testType: "one-by-one", splittingType: "cross-validation" }, /one-by-one/],
    [
      { performanceMeasures: ["MASE"], instanceRandomPartitioning: true },
      /MASE needs a chronological/,
    ],
    [{ performanceMeasures: ["AUC"] }, /AUC cannot measure this regression/],
    [{ performanceBenchmark: "AIC" }, /only glm/],
    [{ models: ["naive"] }, /cannot learn a regression/],
    [{ modelType: "classification", targetMode: "cumulative" }, /Classes cannot be differenced/],
  ])("%j is refused before the data is read", async (options, message) => {
    expect(
      await failure(stpredict("no such file.csv", { forecastHorizon: 1, ...options })),
    ).toMatch(message);
  });

  test.each(["differential", "cumulative", "moving average"])(
    "steps chained by hand keep a %s target",
    async (targetMode) => {
      const line = data((t) => ({ target: 100 + t, x: t, square: t * t }), 40, ["A"]);
      const options = roles("x", "square");
      const table = await makeHistoricalData(
        await targetModification(line, { targetMode, ...options }),
        { forecastHorizon: 2, ...options },
      );
      const future = await predictFuture(table, {
        model: "glm",
        parameters: { alpha: 0, tol: 1e-14, maxIter: 1e5 },
      });
      expect(future.toColumns().prediction).toEqual([
        expect.closeTo(140, 1),
        expect.closeTo(141, 1),
      ]);
    },
  );

  test("the best choice is tested on the part that was set aside for it", async () => {
    const all = await tables();
    const { best } = await trainValidate(all, {
      models: ["glm"],
      instanceTestingSize: 3,
      performanceBenchmark: "MSE",
    });
    const { testPredictions, scores } = await trainTest(all, best);
    expect([testPredictions.rowCount, Object.keys(scores)]).toEqual([9, ["MSE"]]);
  });

  test("a filled label makes no class, and a time with one class does not end a one-by-one test", async () => {
    const labelled = data((t, u) => ({
      target: t === 9 && u === 0 ? null : t === 37 ? 0 : (t + u) % 2,
      x: (t + u) % 2,
    }));
    const result = await stpredict(labelled, {
      forecastHorizon: 1,
      modelType: "classification",
      models: ["glm"],
      testType: "one-by-one",
      instanceTestingSize: 2,
      ...roles("x"),
    });
    expect(result.futurePredictions.names.slice(4)).toEqual(["class 0", "class 1"]);
    expect(warningOf(result, "UNDEFINED_METRIC")).toMatch(/1 of 3 searches.*likelihood chose/);
  });

  test("a table with a step, without a future, or with a hole is not guessed at", async () => {
    const stepped = await makeHistoricalData(CLOCK, {
      forecastHorizon: 2,
      step: 3,
      ...roles("target"),
    });
    expect(
      (await predictFuture(stepped, { model: "glm", forecastHorizon: 2, granularity: 3 })).rowCount,
    ).toBe(6);
    const rows = stepped.toRows();
    expect(await failure(predict(Table.fromRows(rows.slice(0, -6))))).toMatch(
      /Give forecastHorizon/,
    );
    expect(await failure(predict(Table.fromRows(rows.toSpliced(9, 1))))).toMatch(
      /GAPS.*after "2021\/01\/09"/,
    );
  });

  test("a horizon that the table contradicts is refused", async () => {
    expect(await failure(predict(await tables(), { forecastHorizon: 3 }))).toMatch(/last 2 times/);
  });
});

describe("where it differs from stpredict on purpose", () => {
  test("filled targets are neither learned from nor scored", async () => {
    const gapped = data((t, u) => ({ target: u === 0 && (t === 10 || t === 38) ? null : 1 + t }));
    const calls = [];
    const { testPredictions } = await trainTest(
      await preprocessData(gapped, { forecastHorizon: 1, ...roles("target") }),
      { model: spy(calls), instanceTestingSize: 3, targetScaler: null },
    );
    expect(testPredictions.rowCount).toBe(8);
    expect(calls[0].yTrain.filter((y) => y === 11)).toHaveLength(2);
  });

  test("a gap precedes validation and surrounds a fold, and folds warn", async () => {
    const calls = [];
    await trainValidate(await clock(), {
      models: [spy(calls)],
      instanceTestingSize: 2,
      instanceValidationSize: 4,
    });
    expect([times(calls[0].xTrain), times(calls[0].xValidation)]).toEqual([
      from(0, 16),
      from(19, 22),
    ]);
    calls.length = 0;
    const folded = await trainValidate(await clock(), {
      models: [spy(calls)],
      instanceTestingSize: 0,
      splittingType: "cross-validation",
      foldTotalNumber: 3,
    });
    expect(
      calls.map(({ xTrain, xValidation }) => [times(xTrain), times(xValidation)]),
    ).toContainEqual([[...from(0, 6), ...from(20, 26)], from(9, 17)]);
    expect(warningOf(folded, "NOT_CHRONOLOGICAL")).toBeDefined();
  });

  test("ranking sees only the training rows", async () => {
    // Early on the target follows a; later it follows b, and far more strongly.
    const shifting = data((t, u) => ({
      target: t <= 25 ? driver(t - 1, u) : 100 * wobble(t - 1 + u + 0.5),
      a: driver(t, u),
      b: wobble(t + u + 0.5),
    }));
    const all = await preprocessData(shifting, { forecastHorizon: 1, ...roles("a", "b") });
    const { rankedFeatures } = await trainValidate(all, {
      models: ["glm"],
      featureSets: { covariate: "correlation" },
      instanceTestingSize: 0,
      instanceValidationSize: 14,
    });
    expect(rankedFeatures.toColumns().feature).toEqual(["a t", "b t"]);
  });

  test("mixed models learn from forward predictions, a gap after their training", async () => {
    const calls = [];
    await predict(await clock(), {
      models: [spy(calls)],
      mixedModels: ["glm"],
      instanceTestingSize: 0,
      instanceValidationSize: 1,
    });
    expect(calls.length).toBeGreaterThan(5);
    // Origins from 27 on are the future, for which every known target may be used.
    for (const { xTrain, xValidation } of calls.filter((call) => times(call.xValidation)[0] < 27))
      expect(times(xValidation)[0] - times(xTrain).at(-1)).toBeGreaterThanOrEqual(3);
  });

  test("k is chosen on forward predictions, not on the rows' own neighbours", async () => {
    // Pure noise over a slow feature: each row is its own best neighbour, but a mean of many predicts best.
    const noisy = data(
      (t, u) => ({ target: 5 + wobble(t + 50 * u), x: wobble(t + u + 0.25) }),
      120,
    );
    const { trainingPerformance } = await trainValidate(
      await preprocessData(noisy, { forecastHorizon: 1, ...roles("x") }),
      { performanceBenchmark: "MAE" },
    );
    expect(trainingPerformance.toRows()[0].MAE).toBeGreaterThan(0.2);
  });

  test.each([{ instanceRandomPartitioning: true }, {}])(
    "every history and model meets the same validation times (%j)",
    async (options) => {
      const calls = [];
      const all = await clock({ historyLength: { target: 4 } });
      await trainValidate(all, { models: [spy(calls)], ...options });
      expect(
        new Set(calls.slice(0, 4).map(({ xValidation }) => `${times(xValidation)}`)).size,
      ).toBe(1);
      expect(
        calls
          .slice(0, 4)
          .map(({ xTrain }) => xTrain[0].length)
          .sort(),
      ).toEqual([1, 2, 3, 4]);
    },
  );

  test.each(["differential", "cumulative", "moving average"])(
    "%s targets map back exactly, across the gap",
    async (targetMode) => {
      const line = data((t) => ({ target: t + 1, x: t, square: t * t }), 40, ["A"]);
      const result = await stpredict(line, {
        forecastHorizon: 3,
        targetMode,
        models: [{ glm: { alpha: 0, tol: 1e-14, maxIter: 1e5 } }],
        forcedCovariates: ["x", "square"],
        instanceTestingSize: 5,
        performanceBenchmark: "MAE",
        ...roles("x", "square"),
      });
      expect(result.futurePredictions.toColumns().prediction).toEqual(
        [41, 42, 43].map((value) => expect.closeTo(value, 2)),
      );
      expect(result.testPredictions.toColumns().real).toEqual(from(36, 40));
      expect(result.testScores.MAE).toBeLessThan(0.01);
    },
  );

  test("probabilities follow the sorted labels, whichever comes first", () => {
    const scores = performance(
      ["yes", "no", "yes"],
      [
        [0.1, 0.9],
        [0.8, 0.2],
        [0.3, 0.7],
      ],
      { modelType: "classification", performanceMeasures: ["AUC", "AUPR"] },
    );
    expect(scores.map(({ value }) => value)).toEqual([1, 1]);
  });

  test("AIC and BIC grow with the error, and use the total loss of classes", () => {
    const values = (...args) => performance(...args).map(({ value }) => value);
    const [aic, bic] = values([0, 0, 0, 0], [3, 3, 3, 3], {
      performanceMeasures: ["AIC", "BIC"],
      numParams: 2,
    });
    expect([aic, bic]).toEqual([
      expect.closeTo(4 + 4 * Math.log(9), 10),
      expect.closeTo(2 * Math.log(4) + 4 * Math.log(9), 10),
    ]);
    expect(
      values(
        [0, 1],
        [
          [0.5, 0.5],
          [0.5, 0.5],
        ],
        { modelType: "classification", performanceMeasures: ["AIC"] },
      )[0],
    ).toBeCloseTo(2 + 4 * Math.LN2, 10);
  });

  test("MAPE counts its zeros, MASE can be null, and an unknown measure is an error", () => {
    expect(performance([0, 0, 10], [50, 50, 12])).toEqual([
      { measure: "MAPE", value: expect.closeTo(0.2, 7), count: 1, undefinedCount: 2 },
    ]);
    expect(
      performance([1, 2], [2, 2], { performanceMeasures: ["MASE"], trivialValues: [1, 2] })[0]
        .value,
    ).toBeNull();
    expect(() => performance([1], [1], { performanceMeasures: ["MEA"] })).toThrow(/MEA/);
  });

  test.each([
    // A forecast of 0 for the targets 28 and 29, and in validation for 24 and 25.
    ["normal", 28.5, 24.5],
    ["cumulative", (28 + 57) / 2, (24 + 49) / 2],
    ["moving_average + 2", (14 + 28.5) / 2, (12 + 24.5) / 2],
  ])("search and test score alike in the %s mode", async (performanceMode, tested, validated) => {
    const result = await predict(await clock(), {
      models: [spy([])],
      performanceMode,
      performanceBenchmark: "MAE",
      instanceTestingSize: 2,
      instanceValidationSize: 2,
    });
    expect([
      result.testScores.MAE,
      result.searches[0].validationPerformance.toRows()[0].MAE,
    ]).toEqual([tested, validated]);
  });

  test("supplied future values are kept unless a scenario is named", async () => {
    const priced = data((t) => ({ target: 100 - 10 * (t % 4), price: t % 4 }), 39, ["A"]);
    const made = (futureDataTable?) =>
      preprocessData(priced, {
        forecastHorizon: 1,
        futuristicCovariates: { price: [1, 1] },
        futureDataTable,
        ...roles("price"),
      });
    const supplied = await made(
      Table.fromRows([{ "spatial id level 1": "A", "temporal id": day(39), price: 7 }]),
    );
    const forecast = async (all, scenario?) =>
      (
        await predictFuture(all, {
          model: "glm",
          parameters: OLS.glm,
          features: ["price t+"],
          scenario,
        })
      ).toRows()[0].prediction;
    for (const [scenario, expected] of [
      [undefined, 30],
      [null, 30],
      ["min", 100],
      ["max", 70],
      ["current", 80],
      ["mean", 85],
    ]) {
      expect(await forecast(supplied, scenario), String(scenario)).toBeCloseTo(expected, 3);
    }
    expect(await forecast(await made())).toBeCloseTo(80, 3);
    expect(await failure(forecast(await made(), null))).toMatch(
      /MISSING_FUTURE.*"A" at 2021\/02\/09/,
    );
  });

  test("nn can go negative, everything is seeded, and unknown parameters are errors", async () => {
    const all = await preprocessData(
      data((t, u) => ({ target: -20 + driver(t - 1, u), x: driver(t, u) })),
      { forecastHorizon: 1, ...roles("x") },
    );
    const run = async (model, parameters, threads) =>
      (await predictFuture(all, { model, parameters, threads })).toColumns().prediction;
    expect(
      Math.max(...(await run("nn", { hiddenLayersStructure: [[4, "relu"]] }, 1))),
    ).toBeLessThan(0);
    for (const [model, parameters] of [
      ["nn", {}],
      ["gbm", { subsample: 0.5 }],
    ])
      expect(await run(model, parameters, 1)).toEqual(await run(model, parameters, 2));
    expect(await failure(trainValidate(all, { models: [{ gbm: { nTrees: 5 } }] }))).toMatch(
      /no option "nTrees"/,
    );
  });

  test("reports are written only where asked, and nothing is deleted", async () => {
    const saveAddress = mkdtempSync(join(tmpdir(), "foretide-reports-"));
    mkdirSync(join(saveAddress, "prediction"));
    writeFileSync(join(saveAddress, "prediction/mine.txt"), "kept");
    await predict(await tables(), {
      saveAddress,
      models: ["glm"],
      validationPerformanceReport: false,
    });
    expect(
      readdirSync(saveAddress, { recursive: true })
        .filter((name) => name.includes("."))
        .map((name) => name.replaceAll("\\", "/"))
        .sort(),
    ).toEqual([
      "performance/test process/test performance report forecast horizon = 2.csv",
      "prediction/future prediction/future prediction forecast horizon = 2.csv",
      "prediction/mine.txt",
      "prediction/test process/test prediction forecast horizon = 2.csv",
      "prediction/validation process/training prediction forecast horizon = 2.csv",
      "prediction/validation process/validation prediction forecast horizon = 2.csv",
      "ranked features/ranked features.csv",
    ]);
    expect(readFileSync(join(saveAddress, "ranked features/ranked features.csv"), "utf8")).toMatch(
      /^rank,feature\n1,x t\n/,
    );
    expect(existsSync("prediction")).toBe(false);
    rmSync(saveAddress, { recursive: true });
  });

  test("the defaults of each stage work, in moving-average mode too", async () => {
    const [table] = await tables({ targetMode: "moving average" });
    expect((await trainValidate(table)).best.model).toBe("knn");
    expect((await predictFuture(table, { model: "knn" })).rowCount).toBe(6);
    expect((await trainTest(table, { model: "knn" })).testPredictions.rowCount).toBe(
      3 * Math.round(0.2 * 32),
    );
  });
});

test("nothing in the test part moves a validation score or the choice", async () => {
  const search = async (late) => {
    const changed = data((t, u) => ({
      target: t >= 34 ? late * t : 50 + 3 * driver(t - 2, u),
      x: t >= 34 ? late : driver(t, u),
    }));
    const all = await preprocessData(changed, {
      forecastHorizon: 2,
      historyLength: { "target,x": 2 },
      ...roles("target", "x"),
    });
    expect(
      (await splitData(all[0], { instanceTestingSize: 6, forecastHorizon: 2 })).gap.rowCount,
    ).toBe(3);
    return (
      await trainValidate(all, {
        models: ["knn", "gbm"],
        mixedModels: ["glm"],
        instanceTestingSize: 6,
        featureScaler: "standardize",
      })
    ).validationPerformance.toRows();
  };
  expect(await search(0)).toEqual(await search(1000));
});

test("temporalTest names each unit", async () => {
  const swinging = data((t) => ({ target: t % 2 }), 10, ["A", "B"]);
  expect(await temporalTest(swinging, { testType: "ACF", spatialId: "B" })).toMatchObject([
    { unit: "B", correlations: [1, expect.closeTo(-0.9, 12)] },
  ]);
  expect((await temporalTest(DRIVEN)).map(({ stationary }) => stationary)).toEqual([
    true,
    true,
    true,
  ]);
});
