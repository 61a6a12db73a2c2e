import { native } from "@foretide/core-native";
import { checkLags, checkSeries } from "./series.js";

export interface Autocorrelation {
  /** From lag 0, which is always 1. */
  readonly correlations: number[];
  /** 1.96 / √n: about 95% of the correlations of pure noise lie within ± this. */
  readonly band: number;
}

/** The sample autocorrelation up to `lags`. `[1, 2, 3, 4]` gives `[1, 0.25, -0.3]` for 2 lags. */
export function autocorrelation(values: ArrayLike<number>, lags: number): Autocorrelation {
  checkLags("autocorrelation", lags);
  const series = checkSeries("autocorrelation", values, { length: lags + 1, lags });
  return {
    correlations: native.autocorrelation(series, lags),
    band: 1.96 / Math.sqrt(series.length),
  };
}
