const HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);
/** From here up, the asymptotic series below are exact to float64. */
const ASYMPTOTIC = 15;
/** The Bernoulli numbers B2, B4 ... B12. */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730];
const PRECISION = 1e-15;
const MOST_TERMS = 1_000_000;

export function softplus(x: number): number {
  return x > 20 ? x : Math.log1p(Math.exp(x));
}

export function sigmoid(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

/** ln Γ(x) for x > 0: Stirling's series, after stepping x up with Γ(x + 1) = x Γ(x). */
export function logGamma(x: number): number {
  if (!(x > 0)) return Number.NaN;
  let product = 1;
  let z = x;
  for (; z < ASYMPTOTIC; z++) product *= z;
  let series = 0;
  for (let k = BERNOULLI.length; k >= 1; k--) {
    series = series / (z * z) + (BERNOULLI[k - 1] as number) / (2 * k * (2 * k - 1));
  }
  return (z - 0.5) * Math.log(z) - z + HALF_LOG_TWO_PI + series / z - Math.log(product);
}

/** The derivative of `logGamma`, term by term. */
export function digamma(x: number): number {
  if (!(x > 0)) return Number.NaN;
  let steps = 0;
  let z = x;
  for (; z < ASYMPTOTIC; z++) steps += 1 / z;
  const series = BERNOULLI.reduceRight((sum, b, index) => (sum + b / (2 * index + 2)) / (z * z), 0);
  return Math.log(z) - 0.5 / z - series - steps;
}

/** b(0) + a(1) / (b(1) + a(2) / (b(2) + ...)), by Lentz's method. */
function continuedFraction(a: (n: number) => number, b: (n: number) => number): number {
  const tiny = 1e-300;
  let value = b(0) || tiny;
  let upper = value;
  let lower = 0;
  for (let n = 1; n < MOST_TERMS; n++) {
    const numerator = a(n);
    lower = 1 / (b(n) + numerator * lower || tiny);
    upper = b(n) + numerator / upper || tiny;
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > PRECISION)) break;
  }
  return value;
}

/** The regularized upper incomplete gamma function Q(a, x). */
export function upperGamma(a: number, x: number): number {
  if (x <= 0) return 1;
  const front = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x > a + 1) {
    const fraction = continuedFraction(
      (n) => n * (a - n),
      (n) => x + 2 * n + 1 - a,
    );
    return front / fraction;
  }
  let term = 1 / a;
  let sum = term;
  for (let n = 1; n < MOST_TERMS && term > sum * PRECISION; n++) {
    term *= x / (a + n);
    sum += term;
  }
  return 1 - front * sum;
}

/** The regularized incomplete beta function I_x(a, b). */
export function incompleteBeta(x: number, a: number, b: number): number {
  if (x <= 0 || x >= 1) return x <= 0 ? 0 : 1;
  const front = Math.exp(
    logGamma(a + b) - logGamma(a) - logGamma(b) + a * Math.log(x) + b * Math.log1p(-x),
  );
  const tail = (t: number, p: number, q: number): number => {
    const numerator = (n: number): number => {
      const m = Math.floor(n / 2);
      const top = n % 2 === 0 ? m * (q - m) : -(p + m) * (p + q + m);
      return (top * t) / ((p + n - 1) * (p + n));
    };
    return front / (p * continuedFraction(numerator, () => 1));
  };
  // The fraction converges quickly only on the near side of the mean.
  return x < (a + 1) / (a + b + 2) ? tail(x, a, b) : 1 - tail(1 - x, b, a);
}

export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z - HALF_LOG_TWO_PI);
}

export function normalCdf(z: number): number {
  const tail = 0.5 * upperGamma(0.5, 0.5 * z * z);
  return z < 0 ? tail : 1 - tail;
}

export function normalQuantile(level: number): number {
  if (level >= 0.5) return level === 0.5 ? 0 : -normalQuantile(1 - level);
  // ln Φ is concave, so Newton's method on it climbs straight to the root from the left.
  let z = -Math.sqrt(-2 * Math.log(level));
  for (let round = 0; round < 50; round++) {
    const cdf = normalCdf(z);
    const step = (Math.log(level / cdf) * cdf) / normalDensity(z);
    z += step;
    if (Math.abs(step) < 1e-10) break;
  }
  return z;
}

/** The least whole number whose `cdf` reaches `level`. */
export function countQuantile(cdf: (count: number) => number, level: number, mean: number): number {
  if (!Number.isFinite(mean)) return mean;
  let below = -1;
  let above = Math.ceil(mean);
  while (cdf(above) < level) [below, above] = [above, 2 * above + 1];
  for (;;) {
    const middle = Math.floor((below + above) / 2);
    if (middle === below || middle === above) return above;
    if (cdf(middle) < level) below = middle;
    else above = middle;
  }
}

export function betaQuantile(level: number, a: number, b: number): number {
  // Bisecting the log-odds keeps relative precision for quantiles very near 0.
  let [below, above] = [-745, 40];
  for (let round = 0; round < 60; round++) {
    const middle = (below + above) / 2;
    if (incompleteBeta(sigmoid(middle), a, b) < level) below = middle;
    else above = middle;
  }
  return Number.isNaN(a + b) ? Number.NaN : sigmoid(above);
}
