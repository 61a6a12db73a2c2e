import { cellFormula, type ReductionOptions } from "../cell-formula.js";
import type { Cells } from "../formula.js";
import { Metric } from "../metric.js";
import { checkedName, LEVELS, REDUCTION, type Rule } from "../options.js";
import { DEFAULT_LEVELS, quantileReader, requireOutputs } from "../readers.js";
import { columnOf, rowOf } from "../values.js";
import { relativeFormula } from "./ratios.js";

export interface QuantileOptions {
  /** The level of each output. */
  readonly quantiles?: readonly number[] | undefined;
}

/** Twice the pinball loss, so that level 0.5 alone is the absolute error. */
function pinball(name: string, levels: readonly number[] = DEFAULT_LEVELS) {
  const level = rowOf(levels);
  return {
    name,
    reader: quantileReader(name, levels),
    loss({ prediction, target }: Cells) {
      const error = target.sub(requireOutputs(name, prediction, level.columns));
      return error
        .mul(level)
        .maximum(error.mul(level.sub(1)))
        .mul(2);
    },
  };
}

/** Twice the pinball loss, averaged over levels: by default 0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.98. */
export class QuantileLoss extends Metric {
  constructor(options: QuantileOptions & ReductionOptions = {}) {
    const name = checkedName("QuantileLoss", options, { quantiles: LEVELS, reduction: REDUCTION });
    const { quantiles, reduction } = options;
    super(cellFormula({ ...pinball(name, quantiles), optimum: "median", reduction }));
  }
}

/** The total quantile loss over the total absolute target. Level 0.5 alone is WAPE. */
export class WeightedQuantileLoss extends Metric {
  constructor(options: QuantileOptions = {}) {
    const name = checkedName("WeightedQuantileLoss", options, { quantiles: LEVELS });
    const definition = pinball(name, options.quantiles);
    super(relativeFormula(definition, definition.loss));
  }
}

const TWO_LEVELS: Rule = {
  expected: `${LEVELS.expected}, at least two`,
  accepts: (levels) => LEVELS.accepts(levels) && (levels as number[]).length >= 2,
};

/**
 * The share of targets from the lowest to the highest level, ends included; by default 0.1 and 0.9.
 * Compare it with the nominal share: as a ranking it rewards wide intervals.
 */
export class IntervalCoverage extends Metric {
  constructor(options: QuantileOptions = {}) {
    const name = checkedName("IntervalCoverage", options, { quantiles: TWO_LEVELS });
    const { quantiles = [0.1, 0.9] } = options;
    const reader = quantileReader(name, quantiles);
    const ends = [Math.min(...quantiles), Math.max(...quantiles)];
    const loss = ({ prediction, target }: Cells) => {
      const { data } = reader.toQuantiles(prediction, ends, undefined);
      const covered = (y: number, row: number) =>
        Number(y >= (data[2 * row] as number) && y <= (data[2 * row + 1] as number));
      return columnOf(target.data.map(covered));
    };
    super(
      cellFormula({
        name,
        reader,
        loss,
        optimum: "median",
        higherIsBetter: true,
        differentiable: false,
      }),
    );
  }
}
