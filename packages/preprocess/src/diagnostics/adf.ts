import { ForetideError } from "@foretide/core-native";
import { z } from "zod";
import { count } from "../messages.js";
import { checkOptions } from "../options.js";
import { nestedFits } from "./least-squares.js";
import { criticalValues, pValueOf } from "./mackinnon.js";
import { before, standardize } from "./series.js";

export interface AdfOptions {
  /** How many past changes to allow for, from 0. Default: the best by AIC, up to 12 (n/100)^¼. */
  readonly lags?: number | undefined;
}

export interface AdfResult {
  /** The more negative, the stronger the evidence against a unit root. */
  readonly statistic: number;
  readonly pValue: number;
  readonly lags: number;
  /** The rows of the regression: the series' length, less `lags` and 1. */
  readonly observations: number;
  readonly critical: { readonly "1%": number; readonly "5%": number; readonly "10%": number };
  /** Whether the statistic is below the 5% critical value. */
  readonly stationary: boolean;
}

const adfOptions = z.strictObject({
  lags: z.int("must be a whole number").min(0, "must be 0 or more").optional(),
});

/** Each change in the series, after the regressors that `arrange` lays out for it. */
function fitChanges(
  series: readonly number[],
  lags: number,
  arrange: (level: number, past: number[]) => number[],
) {
  const changes = series.slice(1).map((value, i) => value - (series[i] as number));
  return nestedFits(
    changes
      .slice(lags)
      .map((change, i) => [
        ...arrange(series[i + lags] as number, before(changes, i + lags, lags)),
        change,
      ]),
  );
}

/** Every order is fitted on the same rows, since AIC compares nothing otherwise. */
function chooseLags(series: readonly number[]): number {
  const schwert = Math.ceil(12 * (series.length / 100) ** 0.25);
  const most = Math.min(schwert, Math.floor(series.length / 2) - 2);
  const fits = fitChanges(series, most, (level, past) => [1, level, ...past]);
  const rows = series.length - 1 - most;
  const aic = (lags: number) => rows * Math.log(fits.residual(lags + 2)) + 2 * lags;
  let best = 0;
  for (let lags = 1; lags + 2 <= fits.rank; lags++) if (aic(lags) < aic(best)) best = lags;
  return best;
}

/** The augmented Dickey–Fuller test with a constant. Its null hypothesis is a unit root. */
export function adfTest(values: ArrayLike<number>, options: AdfOptions = {}): AdfResult {
  const fixed = checkOptions("adfTest", adfOptions, options).lags;
  const least = fixed ?? 0;
  const { series } = standardize("adfTest", values, { length: 2 * least + 4, lags: least });
  const lags = fixed ?? chooseLags(series);
  const fits = fitChanges(series, lags, (level, past) => [1, ...past, level]);
  const columns = lags + 2;
  if (fits.rank < columns || fits.residual(columns) === 0) {
    throw new ForetideError(
      "BAD_VALUE",
      `adfTest: with ${count(lags, "lag")} the series follows an exact rule, such as a straight line, a cycle or a flat stretch, so the statistic is undefined. Use ${lags > 0 ? "fewer lags, or " : ""}a series with some noise.`,
    );
  }
  const statistic = fits.lastT(columns);
  const observations = series.length - 1 - lags;
  const critical = criticalValues(observations);
  const stationary = statistic < critical["5%"];
  return { statistic, pValue: pValueOf(statistic), lags, observations, critical, stationary };
}
