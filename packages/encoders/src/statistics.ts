/** Sums around the first value, so that the mean of a constant is exactly that constant. */
export function mean(values: Float64Array): number {
  const anchor = values[0] as number;
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] as number) - anchor;
  return anchor + total / values.length;
}

export function meanDistance(values: Float64Array, from: number): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.abs((values[i] as number) - from);
  return total / values.length;
}

/** The standard deviation, dividing by n − `lost`. */
export function deviation(values: Float64Array, lost: 0 | 1): number {
  const center = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += ((values[i] as number) - center) ** 2;
  return Math.sqrt(total / (values.length - lost));
}

/** Interpolates linearly at position level·(n − 1). */
export function quantile(sorted: Float64Array, level: number): number {
  const position = level * (sorted.length - 1);
  const below = sorted[Math.floor(position)] as number;
  return below + (position % 1) * ((sorted[Math.ceil(position)] as number) - below);
}

export function median(values: readonly number[]): number {
  return quantile(Float64Array.from(values).sort(), 0.5);
}

/** The adjusted Fisher-Pearson coefficient. Not finite for a constant or fewer than three values. */
export function skewness(values: Float64Array): number {
  const n = values.length;
  const center = mean(values);
  const spread = deviation(values, 1);
  const cubes = values.reduce((total, value) => total + ((value - center) / spread) ** 3, 0);
  return n < 3 ? Number.NaN : (n / ((n - 1) * (n - 2))) * cubes;
}

export function withoutNaN(values: Float64Array): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isNaN(values[i])) kept[count++] = values[i] as number;
  }
  return kept.subarray(0, count);
}
