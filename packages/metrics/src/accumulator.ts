import type { NumberArray } from "./arrays.js";
import type { ScoreOptions } from "./cells.js";
import { MetricError } from "./errors.js";
import { concluded, type Formula, pooledCount, type Summary } from "./formula.js";
import { numberOf, type Values } from "./values.js";

/** A score with the number of cells behind it. */
export interface Evaluation {
  /** Null when the metric is defined at no cell. */
  readonly value: number | null;
  readonly count: number;
  /** Observed cells left out because the metric is undefined there. */
  readonly undefinedCount: number;
}

/** Pools batches, so that `compute` gives the score of all their cells together. */
export interface Accumulator<Input = NumberArray, Options = ScoreOptions> {
  update(prediction: Input, target: Input, options?: Options): void;
  compute(): number;
  reset(): void;
}

export function finiteValue(
  formula: Formula,
  summaries: readonly Summary[],
  training = false,
): Values | null {
  const value = concluded(formula, summaries, training);
  if (value === null || Number.isFinite(numberOf(value))) return value;
  throw new MetricError(
    "NON_FINITE",
    `${formula.name} came to ${numberOf(value)}. Check the scale of the values, ` +
      "and that a loss under sqrt-mean is not negative.",
  );
}

export function evaluationOf(formula: Formula, summaries: readonly Summary[]): Evaluation {
  const value = finiteValue(formula, summaries);
  const count = pooledCount(summaries);
  const undefinedCount = summaries.reduce((total, batch) => total + batch.undefinedCount, 0);
  return value === null
    ? { value, count: 0, undefinedCount: count + undefinedCount }
    : { value: numberOf(value), count, undefinedCount };
}

export function scoreOf(formula: Formula, summaries: readonly Summary[]): number {
  const { value, undefinedCount } = evaluationOf(formula, summaries);
  if (value !== null) return value;
  const cause =
    undefinedCount === 0
      ? "there is no observed cell"
      : `it is undefined on all ${undefinedCount} observed cells`;
  throw new MetricError(
    "UNDEFINED_SCORE",
    `${formula.name} has no score: ${cause}. Call evaluate() to get null in this case.`,
  );
}
