import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { adfTest, autocorrelation, autoregression } from "../src/diagnostics/index.js";

// Written by bench/fixtures/diagnostics.py.
const { cases } = JSON.parse(
  readFileSync(new URL("fixtures/diagnostics.json", import.meta.url), "utf8"),
);
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 8));
const line = Array.from({ length: 30 }, (_, i) => 3 + 0.1 * i);

describe.each(cases)("$name", (peer) => {
  it("has statsmodels' ADF test, with chosen and with fixed lags", () => {
    for (const { fixed, statistic, pValue, lags, observations, critical } of peer.adf) {
      const result = adfTest(peer.values, { lags: fixed ?? undefined });
      expect(result).toMatchObject({ lags, observations, stationary: statistic < critical["5%"] });
      expect(result.statistic).toBeCloseTo(statistic, 8);
      expect(Math.abs(result.pValue - pValue)).toBeLessThanOrEqual(1e-8 * pValue);
      for (const level in critical) expect(result.critical[level]).toBeCloseTo(critical[level], 10);
    }
  });

  it("has statsmodels' autoregression and autocorrelation", () => {
    const { intercept, coefficients } = autoregression(peer.values, 3);
    expect([intercept, ...coefficients]).toEqual(near(peer.autoregression));
    expect(autocorrelation(peer.values, 8).correlations).toEqual(near(peer.autocorrelation));
  });

  it("has the same ADF statistic at any level and in any unit", () => {
    for (const move of [(v: number) => v + 1e9, (v: number) => v * -1e-200]) {
      expect(adfTest(peer.values.map(move)).statistic).toBeCloseTo(peer.adf[0].statistic, 4);
    }
  });
});

it("matches hand calculations", () => {
  // Deviations -1.5, -0.5, 0.5, 1.5: the products sum to 5, 1.25 and -1.5.
  expect(autocorrelation(Float64Array.of(1, 2, 3, 4), 2)).toEqual({
    correlations: near([1, 0.25, -0.3]),
    band: 0.98,
  });
  // Each value is 1 more than twice the last.
  const { intercept, coefficients } = autoregression([0, 1, 3, 7, 15], 1);
  expect([intercept, ...coefficients]).toEqual(near([1, 2]));
});

it.each([
  [() => adfTest([1, 2, Number.NaN, 4, 2]), "GAPS", /value 3 of 5 is missing.*Fill the gaps/],
  [() => autocorrelation([2, 2, 2], 1), "BAD_VALUE", /every value is 2/],
  [() => adfTest([]), "BAD_VALUE", /has 0 values, and needs at least 4\./],
  [() => adfTest([1, 3, 2, 5, 4], { lags: 1 }), "BAD_VALUE", /at least 6 for 1 lag/],
  [() => autoregression([1, 3, 2, 5, 4], 2), "BAD_VALUE", /at least 6 for 2 lags/],
  [() => autocorrelation([1, 3, 2], 3), "BAD_VALUE", /at least 4 for 3 lags/],
  [() => adfTest(line), "BAD_VALUE", /exact rule/],
  [() => autoregression(line, 2), "BAD_VALUE", /not unique. Use at most 1 lag\./],
  [() => autoregression(line, 0), "BAD_OPTION", /lags must be 1 or more/],
  [() => adfTest(line, { lags: 1.5 }), "BAD_OPTION", /lags must be a whole number/],
])("refuses what cannot be tested (%#)", (call, code, message) => {
  expect(call).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
});
