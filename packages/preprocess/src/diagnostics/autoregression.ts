import { ForetideError } from "@foretide/core-native";
import { count } from "../messages.js";
import { nestedFits } from "./least-squares.js";
import { before, checkLags, standardize } from "./series.js";

export interface Autoregression {
  readonly intercept: number;
  /** From lag 1. */
  readonly coefficients: number[];
}

/** Regresses each value on a constant and the `lags` values before it, by least squares. */
export function autoregression(values: ArrayLike<number>, lags: number): Autoregression {
  checkLags("autoregression", lags);
  const need = { length: 2 * lags + 2, lags };
  const { series, mean, scale } = standardize("autoregression", values, need);
  const fits = nestedFits(
    series.slice(lags).map((value, i) => [1, ...before(series, i + lags, lags), value]),
  );
  if (fits.rank <= lags) {
    const wayOut =
      fits.rank > 1 ? `at most ${count(fits.rank - 1, "lag")}` : "one that varies more";
    throw new ForetideError(
      "BAD_VALUE",
      `autoregression: lag ${fits.rank} of the series adds nothing to a constant and the shorter lags, so the coefficients are not unique. Use ${wayOut}.`,
    );
  }
  const [constant = 0, ...coefficients] = fits.coefficients(lags + 1);
  const carried = coefficients.reduce((sum, coefficient) => sum + coefficient, 0);
  return { intercept: constant * scale + mean * (1 - carried), coefficients };
}
