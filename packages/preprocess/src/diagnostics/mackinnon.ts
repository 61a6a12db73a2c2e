// The Dickey–Fuller distribution for one series and a regression with a constant. Coefficients:
// J. G. MacKinnon (1994), "Approximate asymptotic distribution functions for unit-root and
// cointegration tests", for p-values, and (2010), "Critical values for cointegration tests".

const LEFT_TAIL = [2.1659, 1.4412, 0.038269];
const BODY = [1.7339, 0.93202, -0.12745, -0.010368];
const TAIL_ENDS = -1.61;
/** Beyond these the polynomials turn back. */
const [LOWEST, HIGHEST] = [-18.83, 2.74];

function polynomial(coefficients: readonly number[], x: number): number {
  return coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
}

/** Φ(z): a Taylor series in the middle, and Laplace's continued fraction for the far left. */
function normalShare(z: number): number {
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  const isFar = z < -2;
  let nested = 1;
  for (let k = 150; k >= 1; k--) {
    nested = isFar ? -z + k / nested : 1 + (nested * z * z) / (2 * k + 1);
  }
  return isFar ? density / nested : 0.5 + density * z * nested;
}

export function pValueOf(statistic: number): number {
  if (statistic < LOWEST) return 0;
  if (statistic > HIGHEST) return 1;
  return normalShare(polynomial(statistic <= TAIL_ENDS ? LEFT_TAIL : BODY, statistic));
}

export function criticalValues(observations: number) {
  const at = (...surface: number[]) => polynomial(surface, 1 / observations);
  return {
    "1%": at(-3.43035, -6.5393, -16.786, -79.433),
    "5%": at(-2.86154, -2.8903, -4.234, -40.04),
    "10%": at(-2.56677, -1.5384, -2.809),
  };
}
