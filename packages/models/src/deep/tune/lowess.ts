// Cleveland, "Robust Locally Weighted Regression and Smoothing Scatterplots" (1979).

const ROBUST_ROUNDS = 3;

function lineAt(at: number, values: readonly number[], near: number, trust: readonly number[]) {
  const first = Math.min(Math.max(at - Math.floor(near / 2), 0), values.length - near);
  const radius = Math.max(at - first, first + near - 1 - at);
  let [w, wx, wy, wxx, wxy] = [0, 0, 0, 0, 0];
  for (let other = first; other < first + near; other++) {
    const [x, y] = [other - at, values[other] as number];
    const weight = (1 - Math.abs(x / radius) ** 3) ** 3 * (trust[other] as number);
    w += weight;
    wx += weight * x;
    wy += weight * y;
    wxx += weight * x * x;
    wxy += weight * x * y;
  }
  const spread = w * wxx - wx * wx;
  return spread > 1e-12 ? (wy * wxx - wx * wxy) / spread : (values[at] as number);
}

/** Smooths evenly spaced values. Each is read off a line through the nearest `span` of them all. */
export function lowess(values: readonly number[], span: number): number[] {
  const near = Math.min(Math.max(Math.floor(span * values.length), 2), values.length);
  let trust = values.map(() => 1);
  for (let round = 0; ; round++) {
    const fitted = values.map((_, at) => lineAt(at, values, near, trust));
    const errors = values.map((value, at) => Math.abs(value - (fitted[at] as number)));
    const [sorted, middle] = [errors.toSorted((a, b) => a - b), (values.length - 1) / 2];
    const median = ((sorted[Math.floor(middle)] ?? 0) + (sorted[Math.ceil(middle)] ?? 0)) / 2;
    if (round === ROBUST_ROUNDS || median === 0) return fitted;
    trust = errors.map((error) => (1 - Math.min(error / (6 * median), 1) ** 2) ** 2);
  }
}
