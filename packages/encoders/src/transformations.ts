import type { Transformation } from "./encoder.js";
import { requireOption, show } from "./errors.js";

const TINY = Number.EPSILON;
const same = (value: number) => value;
const softplus = (u: number) => (u > 20 ? u : Math.log1p(Math.exp(u)));

interface BuiltIn extends Omit<Transformation, "name"> {
  /** The values it takes, and what to use for others. */
  readonly advice?: string;
}

const NOT_NEGATIVE = 'It needs values of 0 or more; "signed-log" takes any';

const BUILT_IN = {
  log: {
    forward: Math.log,
    inverse: Math.exp,
    advice: 'It needs values above 0; "log1p" takes zeros, and "signed-log" negatives too',
  },
  log1p: {
    forward: Math.log1p,
    inverse: Math.expm1,
    advice: 'It needs values above -1; "signed-log" takes any',
  },
  logit: {
    forward(y) {
      if (y < 0 || y > 1) return Number.NaN;
      const share = Math.min(Math.max(y, TINY), 1 - TINY);
      return Math.log(share / (1 - share));
    },
    inverse: (u) => 1 / (1 + Math.exp(-u)),
    advice: "It needs values from 0 to 1; divide percentages by 100",
  },
  softplus: {
    forward: (y) => (y > 20 ? y : y + Math.log(-Math.expm1(-y - TINY))),
    inverse: softplus,
    advice: NOT_NEGATIVE,
  },
  count: { forward: (y) => y + 1, inverse: (u) => u - 1, output: softplus },
  relu: { forward: same, inverse: same, output: (u) => Math.max(0, u) },
  sqrt: { forward: Math.sqrt, inverse: (u) => u * u, advice: NOT_NEGATIVE },
  "signed-log": {
    forward: (y) => Math.sign(y) * Math.log1p(Math.abs(y)),
    inverse: (u) => Math.sign(u) * Math.expm1(Math.abs(u)),
  },
} satisfies Record<string, BuiltIn>;

export type TransformationName = keyof typeof BUILT_IN;

export type ResolvedTransformation = BuiltIn & Transformation;

export function resolveTransformation(
  owner: string,
  given: TransformationName | Transformation | undefined,
): ResolvedTransformation {
  if (given === undefined) return { name: "none", forward: same, inverse: same };
  if (typeof given === "string") {
    const names = Object.keys(BUILT_IN);
    requireOption(
      names.includes(given),
      owner,
      `there is no transformation ${show(given)}. Use ${names.join(", ")}, ` +
        "or pass { name, forward, inverse }",
    );
    return { name: given, ...BUILT_IN[given] };
  }
  requireOption(
    typeof given.name === "string" &&
      typeof given.forward === "function" &&
      typeof given.inverse === "function",
    owner,
    "a custom transformation needs a name and the functions forward and inverse",
  );
  return given;
}
