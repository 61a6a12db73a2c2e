import { readFileSync } from "node:fs";
import { Table, toPanel } from "@foretide/preprocess";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { arima, croston, ets, mstl, theta } from "../src/index.js";

const fixture = JSON.parse(readFileSync(new URL("fixtures/local.json", import.meta.url), "utf8"));
const makers = { ets, theta, arima, mstl, croston };
const seasonalModels = Object.entries({ ets, theta, arima, mstl });

const steps = (length, value) => Array.from({ length }, (_, t) => value(t));
const wobble = (t) => Math.sin(t * t);

function panelOf(series) {
  const rows = Object.entries(series).flatMap(([id, values]) =>
    values.map((y, t) => ({ id, t, y })),
  );
  return toPanel(Table.fromRows(rows), { id: "id", time: "t", target: "y" });
}

async function run(model, series, horizon, season, newer = series) {
  const fitted = await model.fit(await panelOf(series), { horizon, season });
  const panel = await panelOf(newer);
  return { ...(await fitted.predict(panel)), ...(await fitted.explain(panel)) };
}

function expectNear(found, expected, tolerance) {
  expect(found.length).toBe(expected.length);
  const gaps = expected.map((value, at) => Math.abs(value - found[at]));
  expect(Math.max(...gaps)).toBeLessThanOrEqual(tolerance);
}

describe("agrees with statsforecast and statsmodels", () => {
  // In units of the series' noise. Only Croston's methods involve no optimiser.
  const tolerances = { ets: 0.2, theta: 0.2, arima: 0.05, mstl: 0.3, croston: 1e-6 };
  test.each(fixture.cases)("$model $options", async ({ model, options, series, forecast }) => {
    const y = fixture.series[series];
    const { values } = await run(makers[model](options), { y }, forecast.length, fixture.season);
    expectNear(values, forecast, tolerances[model]);
  });
});

test("Croston's methods match hand calculations", async () => {
  // From the means, the size goes 4, 5, 3.5 and the interval 3, 2.5, 2.75. The chance ends at 55/192.
  const expected = { classic: 3.5 / 2.75, sba: (0.75 * 3.5) / 2.75, tsb: (3.5 * 55) / 192 };
  for (const [method, rate] of Object.entries(expected)) {
    const model = croston({ method, alpha: 0.5, beta: 0.5 });
    expectNear((await run(model, { y: [0, 6, 0, 0, 2, 0] }, 2, 1)).values, [rate, rate], 1e-12);
  }
});

test("Theta continues a line at half its slope", async () => {
  const { values } = await run(theta({ form: "standard" }), { y: steps(30, (t) => 2 * t) }, 3, 1);
  expectNear([values[1] - values[0], values[2] - values[1]], [1, 1], 1e-6);
});

test("ETS and ARIMA continue an exact trend and season, and give their shares", async () => {
  const value = (t) => 100 + t + [6, -6, 3, -3][t % 4];
  for (const [make, form] of [
    [ets, "ETS(A,A,A)"],
    [arima, "ARIMA(0,0,0)(0,1,0)[4] with drift"],
  ]) {
    const { values, importances, forms } = await run(make(), { y: steps(41, value) }, 4, 4);
    expectNear(values, [41, 42, 43, 44].map(value), 1e-4);
    expect(forms).toEqual([form]);
    expect(importances.map(({ variable }) => variable)).toEqual(["level", "trend", "season 4"]);
    const shares = importances.map(({ values }) => values[0]);
    expectNear(shares, [140 / 147, 2.5 / 147, 4.5 / 147], 1e-6);
  }
});

test("the logarithm suits exponential growth, and is left out for a series with a zero", async () => {
  const series = { a: steps(30, (t) => 1.1 ** t), b: steps(30, (t) => t) };
  expectNear((await run(arima({ log: true }), series, 1, 1)).values, [1.1 ** 30, 30], 1e-6);
});

test("MSTL finds a week of integer steps, and gives it only to the series that have one", async () => {
  const day = (t) => 50 + 10 * Math.sin((t * Math.PI) / 12);
  const week = (t) => day(t) + (Math.floor(t / 24) % 7 > 4 ? -20 : 0);
  const [a, b] = [week, day].map((shape) => steps(800, (t) => shape(t) + wobble(t)));
  const { values, forms } = await run(mstl(), { a, b }, 168, 24);
  expect(forms.map((form) => form.split(" ")[0])).toEqual(["MSTL(24,168)", "MSTL(24)"]);
  expectNear(
    values,
    [week, day].flatMap((shape) => steps(168, (t) => shape(800 + t))),
    2.5,
  );
});

describe.each(seasonalModels)("%s", (name, make) => {
  const cycle = (t) => 50 + [9, -9, 4, -4][t % 4];
  const noisy = (from, to) => steps(to - from, (t) => cycle(from + t) + 0.2 * wobble(from + t));

  test("keeps its fit and the season's phase on a history that starts and ends later", async () => {
    const { values, warnings } = await run(make(), { a: noisy(0, 60) }, 4, 4, { a: noisy(7, 65) });
    expectNear(values, [65, 66, 67, 68].map(cycle), 0.6);
    expect(warnings).toEqual([]);
  });

  test("says that a new series needed fitting, and matches the others by id", async () => {
    const [a, b] = [steps(60, (t) => t + wobble(t)), noisy(0, 60)];
    const { values, warnings } = await run(make(), { b }, 4, 4, { a, b });
    expect(values).toEqual((await run(make(), { a, b }, 4, 4)).values);
    expect(warnings).toEqual([
      { code: "REFITTED", message: expect.stringMatching(/1 series.*"a"/) },
    ]);
  });

  test("reports a short series, and finishes the others", async () => {
    const { values, failures } = await run(make(), { a: [1, 5, 2], b: noisy(0, 40) }, 1, 4);
    expect(failures).toEqual([{ series: 0, reason: "it has 3 values and needs 5" }]);
    expect(values[0]).toBeNaN();
    expectNear([values[1]], [cycle(40)], 0.6);
  });

  test("follows a season of 365 steps", async () => {
    const year = (t) => 100 + 30 * Math.sin((2 * Math.PI * t) / 365) + 10 * wobble(t % 365);
    const y = steps(1500, (t) => year(t) + 0.1 * wobble(t));
    // Theta's test needs more cycles than these to accept so long a season.
    const model = make(name === "theta" ? { seasonality: "additive" } : {});
    expectNear(
      (await run(model, { y }, 30, 365)).values,
      steps(30, (t) => year(1500 + t)),
      1,
    );
  });

  test("reads no further back than maxHistory", async () => {
    const model = make({ maxHistory: 40, ...(name === "mstl" && { seasons: [4] }) });
    const forecast = async (y) => (await run(model, { y }, 4, 4)).values;
    expect(await forecast([1e6, ...noisy(0, 40)])).toEqual(await forecast(noisy(0, 40)));
  });

  test(`forecasts any series of five values or more, in any unit`, async () => {
    const series = fc.array(fc.integer({ min: -3, max: 20 }), {
      minLength: 5,
      maxLength: 40,
      size: "max",
    });
    const units = fc.constantFrom(2 ** -600, 2 ** 60);
    const property = fc.asyncProperty(
      series,
      units,
      fc.integer({ min: 1, max: 7 }),
      async (a, unit, season) => {
        const { values, failures } = await run(make(), { a, b: a.map((y) => y * unit) }, 3, season);
        expect(failures).toEqual([]);
        expect(values.slice(3).map((y) => y / unit)).toEqual(values.slice(0, 3));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

test("a multiplicative fit gives way when a zero arrives, unless it was demanded", async () => {
  const a = steps(60, (t) => 1.05 ** t * [2, 0.5, 1, 0.5][t % 4] * (1 + 0.01 * wobble(t)));
  const newer = { a: [...a, 0] };
  const free = await run(ets(), { a }, 1, 4, newer);
  expect([free.warnings[0].code, free.failures]).toEqual(["REFITTED", []]);
  const { failures } = await run(ets({ seasonality: "multiplicative" }), { a }, 1, 4, newer);
  expect(failures[0].reason).toBe("a multiplicative form needs values above 0");
});

test("a running fit stops at its signal", async () => {
  const panel = await panelOf({ ...steps(300, (s) => steps(400, (t) => wobble(t + s))) });
  const options = { horizon: 1, season: 24, threads: 1, signal: AbortSignal.timeout(20) };
  await expect(arima().fit(panel, options)).rejects.toMatchObject({ name: "TimeoutError" });
});

test("bad options are refused at once", () => {
  expect(() => arima({ order: [6, 0, 0] })).toThrow(
    /order must be three whole numbers.*\[5, 2, 5\]/,
  );
  expect(() => mstl({ seasons: [1] })).toThrow(/seasons must be 2 or more/);
  expect(() => mstl({ seasonWindow: 8 })).toThrow(/must be odd/);
  expect(() => croston({ alpha: 0 })).toThrow(/alpha must be above 0/);
});
