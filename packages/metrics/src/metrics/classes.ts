import { cellFormula, type ReductionOptions } from "../cell-formula.js";
import { MetricError } from "../errors.js";
import type { Cells, Formula } from "../formula.js";
import { Metric } from "../metric.js";
import { checkedName, REDUCTION } from "../options.js";
import { atTrueClass, CLASS_READER, classScores, mapRows } from "../readers.js";
import { rowSums } from "../values.js";

/** The prediction holds one logit per class, and the target a class index. */
export class CrossEntropy extends Metric {
  constructor(options: ReductionOptions = {}) {
    const name = checkedName("CrossEntropy", options, { reduction: REDUCTION });
    const loss = ({ prediction, target }: Cells) => {
      // Shifting by the largest logit leaves the loss alone and keeps exp from overflowing.
      const largest = mapRows(prediction, 1, (row) => [row.reduce((a, b) => Math.max(a, b))]);
      const logits = prediction.sub(largest);
      return rowSums(logits.exp())
        .log()
        .sub(atTrueClass(name, logits, target));
    };
    const { reduction } = options;
    super(cellFormula({ name, reader: CLASS_READER, optimum: "mean", reduction, loss }));
  }
}

export function likelihoodFormula(name: string): Formula {
  const loss = ({ prediction, target }: Cells) => {
    // The margin allows for probabilities that were summed in float32.
    const stray = prediction.data.find((p) => p < 0 || p > 1 + 1e-6);
    if (stray !== undefined) {
      throw new MetricError(
        "INVALID_INPUT",
        `${name} needs probabilities, but the prediction holds ${stray}. For logits, use CrossEntropy.`,
      );
    }
    return atTrueClass(name, classScores(prediction), target).maximum(Number.EPSILON).log().neg();
  };
  return cellFormula({ name, reader: CLASS_READER, optimum: "mean", loss });
}

/** The mean of −ln P(true class), from probabilities floored at 2⁻⁵². Lower is better. */
export class Likelihood extends Metric {
  constructor() {
    super(likelihoodFormula("Likelihood"));
  }
}
