import { cellsPerSample, positiveRows, weighted } from "./cells.js";
import { lossesOf } from "./composite.js";
import type { Cells } from "./formula.js";
import { formulaOf, Metric } from "./metric.js";
import { acrossRows, columnOf, pickRows, scatter, type Values } from "./values.js";

/** Histories end where the horizon starts, so they are lined up by their ends. */
function meanHistory(histories: readonly ArrayLike<number>[]): Float64Array {
  const longest = histories.reduce((most, { length }) => Math.max(most, length), 0);
  const totals = new Float64Array(longest);
  const counts = new Float64Array(longest);
  for (const history of histories) {
    for (let step = 0, slot = longest - history.length; slot < longest; step++, slot++) {
      if (Number.isNaN(history[step])) continue;
      (totals[slot] as number) += history[step] as number;
      (counts[slot] as number)++;
    }
  }
  return columnOf(totals).div(columnOf(counts)).data;
}

/** One sample that holds, at each step with any weight, the weighted mean of the batch. */
function meanSample(cells: Cells): Cells {
  const steps = cellsPerSample(cells.shape);
  const stepOf = cells.position.map((cell) => cell % steps);
  const byStep = (values: Values) =>
    scatter(weighted(values, cells), steps, values.columns, acrossRows(stepOf, values.columns));
  const mass = byStep(columnOf(new Float64Array(stepOf.length).fill(1)));
  const position = positiveRows(mass.data);
  const mean = (values: Values) => pickRows(byStep(values), position).div(pickRows(mass, position));
  return {
    ...cells,
    prediction: mean(cells.prediction),
    target: mean(cells.target),
    weight: undefined,
    position,
    shape: [1, ...cells.shape.slice(1)],
    history() {
      const histories = cells.history();
      return histories && [meanHistory(histories)];
    },
  };
}

/**
 * Penalises bias: averages prediction and target over the batch at each step, then applies
 * `metric` to that one sample. Its value depends on the batch size, and its cells are steps.
 */
export class AggregationMetric extends Metric {
  constructor(readonly metric: Metric) {
    const inner = formulaOf(metric);
    super({
      ...inner,
      name: `Aggregation(${inner.name})`,
      summarize: (cells) => inner.summarize(meanSample(cells)),
      losses: (cells) => lossesOf(inner, meanSample(cells)),
    });
  }
}
