import { MetricError } from "./errors.js";

/** What one option must be: a test, and the words for it in an error. */
export interface Rule {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

export function numberRule(expected: string, test: (value: number) => boolean): Rule {
  return { expected, accepts: (value) => Number.isFinite(value) && test(value as number) };
}

export function oneOf(...choices: readonly string[]): Rule {
  return {
    expected: choices.map((choice) => `"${choice}"`).join(" or "),
    accepts: (value) => choices.includes(value as string),
  };
}

export const FINITE = numberRule("a finite number", () => true);
export const WHOLE = numberRule("a whole number, 0 or more", (n) => Number.isInteger(n) && n >= 0);
export const COUNT = numberRule("a whole number, 1 or more", (n) => Number.isInteger(n) && n >= 1);
export const REDUCTION: Rule = {
  ...oneOf("mean", "sqrt-mean"),
  expected: '"mean" or "sqrt-mean" (for unreduced losses, call losses())',
};
export const LEVELS: Rule = {
  expected: "a list of distinct levels strictly between 0 and 1",
  accepts: (levels) =>
    Array.isArray(levels) &&
    levels.length > 0 &&
    new Set(levels).size === levels.length &&
    levels.every((level) => typeof level === "number" && level > 0 && level < 1),
};

function show(value: unknown): string {
  return Array.isArray(value) ? `[${value.join(", ")}]` : String(value);
}

export function checkValue(owner: string, option: string, value: unknown, rule: Rule): void {
  if (rule.accepts(value)) return;
  throw new MetricError(
    "INVALID_OPTION",
    `${owner}: ${option} must be ${rule.expected}, not ${show(value)}.`,
  );
}

/** Checks a metric's options and spells its name as `parseMetric` reads it: `Huber(delta=2)`. */
export function checkedName(base: string, options: object, rules: Record<string, Rule>): string {
  const given = new Map(Object.entries(options).filter(([, value]) => value !== undefined));
  const known = Object.keys(rules);
  for (const [option, value] of given) {
    if (!known.includes(option)) {
      const remedy = known.length > 0 ? `Its options are ${known.join(", ")}` : "It takes none";
      throw new MetricError("INVALID_OPTION", `${base} has no option "${option}". ${remedy}.`);
    }
    checkValue(base, option, value, rules[option] as Rule);
  }
  const settings = known
    .filter((option) => given.has(option))
    .map((option) => `${option}=${show(given.get(option))}`);
  return settings.length > 0 ? `${base}(${settings.join(", ")})` : base;
}

/** A name from a plugin has to be one word of an expression. */
export const NAME: Rule = {
  expected: "letters, digits and underscores, starting with a letter",
  accepts: (name) => typeof name === "string" && /^[a-z]\w*$/i.test(name),
};
