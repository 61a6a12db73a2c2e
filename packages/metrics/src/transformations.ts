import { MetricError } from "./errors.js";
import { normalCdf, normalDensity, softplus } from "./special.js";
import { rowOf, rowSums, type Values } from "./values.js";

/** A normalizer from `@foretide/encoders` fits this as it is. */
export interface NormalizerSettings {
  /** A built-in transformation's name, or a custom pair. Default none. */
  readonly transformation?: string | CustomPair | null | undefined;
  /** Default true. */
  readonly center?: boolean | undefined;
}

interface CustomPair {
  readonly name: string;
  forward(y: number): number;
  inverse(u: number): number;
  output?(u: number): number;
}

/** What losses need to know of a normalizer's transformation u = f(y). */
export interface Transformation {
  readonly name: string;
  forward(y: number): number;
  /** Brings a network's point or quantile output to target units. */
  output(u: Values): Values;
  /** Brings a normal variable to target units. Default `output`. */
  inverse?(u: Values): Values;
  /** ln(dy/du). Default 0. */
  logJacobian?(u: number): number;
  /** The mean of y for u ~ N(mu, sigma²), where it has a closed form. */
  normalMean?(mu: Values, sigma: Values): Values;
}

const TINY = Number.EPSILON;
const same = <T>(value: T): T => value;
const logOfMean = (mu: Values, sigma: Values) => mu.add(sigma.square().div(2));

function rectifiedMean(mu: Values, sigma: Values): Values {
  const standard = (z: number) => z * normalCdf(z) + normalDensity(z);
  return mu.div(sigma).map(standard, normalCdf).mul(sigma);
}

/** The mean of eᵘ − 1 where u > 0, and of 0 elsewhere. */
function positiveExpm1Mean(mu: Values, sigma: Values): Values {
  const cdf = (z: Values) => z.map(normalCdf, normalDensity);
  const z = mu.div(sigma);
  return logOfMean(mu, sigma)
    .exp()
    .mul(cdf(z.add(sigma)))
    .sub(cdf(z));
}

function logit(y: number): number {
  const clipped = Math.min(Math.max(y, TINY), 1 - TINY);
  return y < 0 || y > 1 ? Number.NaN : Math.log(clipped) - Math.log1p(-clipped);
}

const BUILT_IN: readonly Transformation[] = [
  { name: "none", forward: same, output: same, normalMean: same },
  {
    name: "log",
    forward: Math.log,
    output: (u) => u.exp(),
    logJacobian: same,
    normalMean: (mu, sigma) => logOfMean(mu, sigma).exp(),
  },
  {
    name: "log1p",
    forward: Math.log1p,
    output: (u) => u.expm1(),
    logJacobian: same,
    normalMean: (mu, sigma) => logOfMean(mu, sigma).expm1(),
  },
  {
    name: "logit",
    forward: logit,
    output: (u) => u.sigmoid(),
    logJacobian: (u) => -softplus(u) - softplus(-u),
  },
  {
    name: "softplus",
    forward: (y) => (y > 20 ? y : y + Math.log(-Math.expm1(-y - TINY))),
    output: (u) => u.softplus(),
    logJacobian: (u) => -softplus(-u),
  },
  {
    name: "count",
    forward: (y) => y + 1,
    output: (u) => u.softplus(),
    inverse: (u) => u.sub(1),
    normalMean: (mu) => mu.sub(1),
  },
  { name: "relu", forward: same, output: (u) => u.maximum(0), normalMean: rectifiedMean },
  {
    name: "sqrt",
    forward: Math.sqrt,
    output: (u) => u.square(),
    logJacobian: (u) => Math.log(2 * u),
    normalMean: (mu, sigma) => mu.square().add(sigma.square()),
  },
  {
    name: "signed-log",
    forward: (y) => Math.sign(y) * Math.log1p(Math.abs(y)),
    output: (u) =>
      u.map(
        (x) => Math.sign(x) * Math.expm1(Math.abs(x)),
        (x) => Math.exp(Math.abs(x)),
      ),
    logJacobian: Math.abs,
    normalMean: (mu, sigma) => positiveExpm1Mean(mu, sigma).sub(positiveExpm1Mean(mu.neg(), sigma)),
  },
];

/** A custom pair comes without derivatives, so they are taken by central differences. */
function fromPair(pair: CustomPair): Transformation {
  const slopeOf = (f: (u: number) => number) => (u: number) => {
    const step = 1e-6 * Math.max(1, Math.abs(u));
    return (f(u + step) - f(u - step)) / (2 * step);
  };
  const inverse = (u: number) => pair.inverse(u);
  const output = (u: number) => pair.output?.(u) ?? pair.inverse(u);
  return {
    name: pair.name,
    forward: (y) => pair.forward(y),
    output: (u) => u.map(output, slopeOf(output)),
    inverse: (u) => u.map(inverse, slopeOf(inverse)),
    logJacobian: (u) => Math.log(Math.abs(slopeOf(inverse)(u))),
  };
}

export function transformationOf(normalizer: NormalizerSettings | undefined): Transformation {
  const wanted = normalizer?.transformation ?? "none";
  if (typeof wanted !== "string") return fromPair(wanted);
  const found = BUILT_IN.find(({ name }) => name === wanted);
  if (found) return found;
  throw new MetricError(
    "INVALID_OPTION",
    `Unknown transformation "${wanted}". Use one of ` +
      `${BUILT_IN.map(({ name }) => name).join(", ")}, or pass { name, forward, inverse }.`,
  );
}

export function invert(transformation: Transformation, u: Values): Values {
  return (transformation.inverse ?? transformation.output)(u);
}

/** The mean in target units of a variable that is normal after the transformation. */
export function normalMean(transformation: Transformation, mu: Values, sigma: Values): Values {
  if (transformation.normalMean) return transformation.normalMean(mu, sigma);
  // The trapezoid rule converges geometrically on a smooth function under a normal density.
  const spacing = 1 / 8;
  const nodes = Array.from({ length: 161 }, (_, index) => (index - 80) * spacing);
  const weights = rowOf(nodes.map((z) => normalDensity(z) * spacing));
  return rowSums(invert(transformation, mu.add(sigma.mul(rowOf(nodes)))).mul(weights));
}
