export const ENSEMBLE = "ensemble";

/**
 * The weighted mean of some forecasts; the weights sum to 1. Rounding never takes it outside
 * their range, so a bound that they all keep holds, and where they agree it is exact.
 */
export function mix(forecasts: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const mixed = new Float64Array(forecasts[0]?.length ?? 0);
  for (let cell = 0; cell < mixed.length; cell++) {
    let sum = 0;
    let least = Infinity;
    let most = -Infinity;
    for (let at = 0; at < forecasts.length; at++) {
      const value = forecasts[at]?.[cell] as number;
      sum += (weights[at] as number) * value;
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    mixed[cell] = Math.min(Math.max(sum, least), most);
  }
  return mixed;
}
