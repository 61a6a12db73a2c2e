import { checkLags, standardize } from "./series.js";

export interface Autocorrelation {
  /** From lag 0, which is always 1. */
  readonly correlations: number[];
  /** 1.96 / √n: about 95% of the correlations of pure noise lie within ± this. */
  readonly band: number;
}

/** The sample autocorrelation up to `lags`. `[1, 2, 3, 4]` gives `[1, 0.25, -0.3]` for 2 lags. */
export function autocorrelation(values: ArrayLike<number>, lags: number): Autocorrelation {
  checkLags("autocorrelation", lags);
  const { series } = standardize("autocorrelation", values, { length: lags + 1, lags });
  const products = (lag: number) =>
    series.slice(lag).reduce((sum, value, i) => sum + value * (series[i] as number), 0);
  const variation = products(0);
  return {
    correlations: Array.from({ length: lags + 1 }, (_, lag) => products(lag) / variation),
    band: 1.96 / Math.sqrt(series.length),
  };
}
