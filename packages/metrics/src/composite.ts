import { type FlatArray, showShape } from "./arrays.js";
import { MetricError } from "./errors.js";
import { type Cells, concluded, type Formula, type Summary } from "./formula.js";
import { checkValue, FINITE } from "./options.js";
import { columnOf, type Values } from "./values.js";

export interface WeightedFormula {
  readonly formula: Formula;
  readonly weight: number;
}

function expression(terms: readonly WeightedFormula[]): string {
  return terms
    .map(({ formula, weight }, index) => {
      const sign = index === 0 ? (weight < 0 ? "-" : "") : weight < 0 ? " - " : " + ";
      const factor = Math.abs(weight) === 1 ? "" : `${Math.abs(weight)}*`;
      return sign + factor + formula.name;
    })
    .join("");
}

/** Whether a higher weighted sum is better. The first term that counts decides. */
export function directionOf(terms: readonly WeightedFormula[]): boolean {
  for (const { formula, weight } of terms) checkValue(formula.name, "its weight", weight, FINITE);
  const rises = ({ formula, weight }: WeightedFormula) => formula.higherIsBetter !== weight < 0;
  const [first, ...others] = terms.filter(({ weight }) => weight !== 0);
  if (!first) return terms[0]?.formula.higherIsBetter ?? false;
  const opposed = others.find(
    (term) =>
      term.formula.higherIsBetter !== first.formula.higherIsBetter && rises(term) !== rises(first),
  );
  if (!opposed) return rises(first);
  throw new MetricError(
    "INVALID_OPTION",
    `${first.formula.name} and ${opposed.formula.name} improve in opposite directions, ` +
      "so their sum ranks nothing. Subtract one from the other.",
  );
}

export function weightedLosses(parts: readonly FlatArray[], weights: readonly number[]): FlatArray {
  const shapes = new Set(parts.map(({ shape }) => showShape(shape)));
  if (shapes.size > 1) {
    throw new MetricError(
      "SHAPE_MISMATCH",
      `Losses shaped ${[...shapes].join(" and ")} cannot be added. Call losses() on each term.`,
    );
  }
  const { data } = parts
    .map((part, index) => columnOf(part.data).mul(weights[index] as number))
    .reduce((a, b) => a.add(b));
  return { data, shape: (parts[0] as FlatArray).shape };
}

export function lossesOf(formula: Formula, cells: Cells): FlatArray {
  if (formula.losses) return formula.losses(cells);
  throw new MetricError(
    "UNSUPPORTED",
    `${formula.name} is not an average over cells, so it has no per-cell losses. Call score().`,
  );
}

export function compositeFormula(terms: readonly WeightedFormula[]): Formula {
  const lead = terms[0]?.formula;
  if (!lead) throw new MetricError("INVALID_OPTION", "CompositeMetric needs at least one term.");
  const { reader } = lead;

  // A point term judges the first term's point forecast, unless it was set up to average samples.
  const inTargetUnits = reader.input === "point" || reader.input === "quantiles";
  const cellsFor = ({ reader: own }: Formula, cells: Cells): Cells =>
    own.input === "point" && !(own.quantiles && inTargetUnits)
      ? { ...cells, prediction: reader.toPoint(cells.prediction, cells.normalizer) }
      : cells;

  return {
    name: expression(terms),
    higherIsBetter: directionOf(terms),
    optimum: lead.optimum,
    differentiable: terms.every(({ formula }) => formula.differentiable),
    reader,
    summarize(cells) {
      const parts = terms.map(({ formula }) => formula.summarize(cellsFor(formula, cells)));
      const undefinedCount = Math.max(...parts.map((part) => part.undefinedCount));
      return { count: cells.position.length - undefinedCount, undefinedCount, totals: [], parts };
    },
    conclude(summaries, training) {
      let total: Values | null = null;
      for (const [index, { formula, weight }] of terms.entries()) {
        const own = summaries.map(({ parts }) => parts?.[index] as Summary);
        const value = concluded(formula, own, training)?.mul(weight);
        if (value) total = total ? value.add(total) : value;
        // One batch without a score for a term should not stop the other terms from training.
        else if (!training) return null;
      }
      return total;
    },
    losses: (cells) =>
      weightedLosses(
        terms.map(({ formula }) => lossesOf(formula, cellsFor(formula, cells))),
        terms.map(({ weight }) => weight),
      ),
  };
}
