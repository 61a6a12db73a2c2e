import { sizeOf } from "./arrays.js";
import { keepCells, positiveRows, requireFinite, weighted } from "./cells.js";
import { MetricError } from "./errors.js";
import { type Cells, type Formula, pooledCount, pooledTotal, type Reader } from "./formula.js";
import { acrossRows, columnOf, numberOf, pickRows, sum, type Values } from "./values.js";

export interface ReductionOptions {
  /** `mean` divides by the number of cells, not by the sum of weights. */
  readonly reduction?: "mean" | "sqrt-mean" | undefined;
}

export interface CellLoss extends ReductionOptions {
  readonly name: string;
  readonly reader: Reader;
  readonly optimum: "mean" | "median";
  readonly higherIsBetter?: boolean | undefined;
  readonly differentiable?: boolean;
  /** [cells, 1], or [cells, outputs] to be averaged over outputs. */
  loss(cells: Cells): Values;
  /** Divides each cell's loss. The metric is undefined at cells where it is not positive. */
  divisor?(cells: Cells): Float64Array;
}

/** A metric that is the average of a loss per cell. */
export function cellFormula(definition: CellLoss): Formula {
  const { name, reader, optimum, reduction } = definition;

  const weightedLosses = (all: Cells): { cells: Cells; losses: Values } => {
    const divisor = definition.divisor?.(all);
    const rows = divisor && positiveRows(divisor);
    const dropping = rows !== undefined && rows.length < all.position.length;
    const cells = dropping ? keepCells(all, rows) : all;
    let losses = definition.loss(cells);
    if (losses?.rows !== cells.position.length) {
      throw new MetricError(
        "SHAPE_MISMATCH",
        `${name}: loss must return one row per cell. Build it from the arrays it is given.`,
      );
    }
    if (divisor)
      losses = losses.div(dropping ? pickRows(columnOf(divisor), rows) : columnOf(divisor));
    return { cells, losses: weighted(losses, cells) };
  };

  return {
    name,
    reader,
    optimum,
    higherIsBetter: definition.higherIsBetter ?? false,
    differentiable: definition.differentiable ?? true,
    summarize(all) {
      const { cells, losses } = weightedLosses(all);
      const total = sum(losses).div(losses.columns);
      if (!Number.isFinite(numberOf(total))) requireFinite(name, "loss", losses, cells);
      const count = losses.rows;
      return { count, undefinedCount: all.position.length - count, totals: [total] };
    },
    conclude(summaries) {
      const mean = pooledTotal(summaries, 0).div(pooledCount(summaries));
      return reduction === "sqrt-mean" ? mean.sqrt() : mean;
    },
    losses(all) {
      const { cells, losses } = weightedLosses(all);
      requireFinite(name, "loss", losses, cells);
      const perLevel =
        losses.columns > 1 ||
        (losses.columns === reader.quantiles?.length && reader.input === "quantiles");
      const shape = perLevel ? [...all.shape, losses.columns] : all.shape;
      const data = new Float64Array(sizeOf(shape)).fill(Number.NaN);
      const place = acrossRows(cells.position, losses.columns);
      for (let i = 0; i < losses.data.length; i++) data[place(i)] = losses.data[i] as number;
      return { data, shape };
    },
  };
}
