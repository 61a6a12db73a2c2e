import { MetricError } from "../errors.js";
import { type Formula, pooledCount, type Summary } from "../formula.js";
import { Metric } from "../metric.js";
import { CLASS_READER, classScores, requireClasses } from "../readers.js";
import { columnOf, rowOf, type Values } from "../values.js";

/** The weight of positives and of negatives that score at or above a threshold. */
interface Point {
  readonly hits: number;
  readonly misses: number;
}

/** The area under one stretch of a curve, given the totals at its end. */
type Strip = (from: Point, to: Point, all: Point) => number;

function joined(summaries: readonly Summary[], pick: (totals: readonly Values[]) => Values) {
  const all = new Float64Array(pooledCount(summaries));
  let filled = 0;
  for (const { totals, count } of summaries) {
    all.set(pick(totals).data, filled);
    filled += count;
  }
  return all;
}

/** One class against the rest, with a point per distinct score. NaN if a side it needs is empty. */
function areaOfClass(summaries: readonly Summary[], positive: number, strip: Strip): number {
  const scores = joined(summaries, (totals) => (totals[0] as Values).column(positive));
  const labels = joined(summaries, (totals) => totals[1] as Values);
  const weights = joined(summaries, (totals) => totals[2] as Values);
  const order = Uint32Array.from(scores.keys()).sort(
    (a, b) => (scores[b] as number) - (scores[a] as number),
  );
  const advance = (start: Point, first: number, end: number): Point => {
    let { hits, misses } = start;
    for (const cell of order.subarray(first, end)) {
      if (labels[cell] === positive) hits += weights[cell] as number;
      else misses += weights[cell] as number;
    }
    return { hits, misses };
  };

  let from: Point = { hits: 0, misses: 0 };
  const all = advance(from, 0, order.length);
  let area = 0;
  for (let first = 0, end = 0; first < order.length; first = end) {
    const threshold = scores[order[first] as number];
    while (end < order.length && scores[order[end] as number] === threshold) end++;
    const to = advance(from, first, end);
    area += strip(from, to, all);
    from = to;
  }
  return area;
}

function rankingFormula(name: string, strip: Strip): Formula {
  return {
    name,
    reader: CLASS_READER,
    higherIsBetter: true,
    optimum: "mean",
    differentiable: false,
    summarize({ prediction, target, weight }) {
      const scores = classScores(prediction);
      requireClasses(name, target, scores.columns);
      const weights = weight ?? columnOf(new Float64Array(target.rows).fill(1));
      // Ranks cannot be summed by batch. The copies outlive buffers that the caller reuses.
      const totals = [scores.mul(1), target.mul(1), weights];
      return { count: target.rows, undefinedCount: 0, totals };
    },
    conclude(summaries) {
      const [classes = 0, other] = new Set(summaries.map(({ totals }) => totals[0]?.columns));
      if (other !== undefined) {
        throw new MetricError(
          "SHAPE_MISMATCH",
          `${name}: one batch has ${classes} classes and another ${other}. They must agree.`,
        );
      }
      const positives = classes === 2 ? [1] : Array.from({ length: classes }, (_, index) => index);
      const total = positives.reduce((sum, label) => sum + areaOfClass(summaries, label, strip), 0);
      return Number.isNaN(total) ? null : rowOf([total / positives.length]);
    },
  };
}

const rocStrip: Strip = (from, to, all) =>
  ((to.misses - from.misses) / all.misses) * ((from.hits + to.hits) / 2 / all.hits);

const precision = ({ hits, misses }: Point) => (hits + misses > 0 ? hits / (hits + misses) : 1);

const precisionRecallStrip: Strip = (from, to, all) =>
  ((to.hits - from.hits) / all.hits) * ((precision(from) + precision(to)) / 2);

/**
 * The area under the ROC curve of the second class, ties counting half. With more classes, the
 * plain mean of one against the rest. Undefined when a class never occurs.
 */
export class AUC extends Metric {
  constructor() {
    super(rankingFormula("AUC", rocStrip));
  }
}

/** The trapezoid area under the precision-recall curve. Classes are treated as in AUC. */
export class AUPR extends Metric {
  constructor() {
    super(rankingFormula("AUPR", precisionRecallStrip));
  }
}
