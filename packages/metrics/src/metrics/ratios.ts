import { weighted } from "../cells.js";
import { type Cells, type Formula, pooledTotal, type Summary } from "../formula.js";
import { Metric } from "../metric.js";
import { pointReader } from "../readers.js";
import { numberOf, rowOf, sum, type Values } from "../values.js";
import { absoluteError, squaredError } from "./point.js";

function summaryOf(cells: Cells, ...totals: Values[]): Summary {
  return { count: cells.position.length, undefinedCount: 0, totals };
}

/** Σ w·loss / Σ w·|y|, which is undefined when every target is zero. */
export function relativeFormula(
  { name, reader }: Pick<Formula, "name" | "reader">,
  loss: (cells: Cells) => Values,
): Formula {
  return {
    name,
    reader,
    higherIsBetter: false,
    optimum: "median",
    differentiable: true,
    summarize(cells) {
      const losses = weighted(loss(cells), cells);
      const volume = sum(weighted(cells.target.abs(), cells));
      return summaryOf(cells, sum(losses).div(losses.columns), volume);
    },
    conclude(summaries) {
      const volume = pooledTotal(summaries, 1);
      return numberOf(volume) > 0 ? pooledTotal(summaries, 0).div(volume) : null;
    },
  };
}

/** Weighted absolute percentage error: total absolute error over total absolute target. */
export class WAPE extends Metric {
  constructor() {
    const reader = pointReader("WAPE");
    const loss = ({ prediction, target }: Cells) =>
      absoluteError(reader.toPoint(prediction, undefined), target);
    super(relativeFormula({ name: "WAPE", reader }, loss));
  }
}

/** Total weight, mean, and sum of squared deviations from that mean. */
type Moments = readonly [mass: number, mean: number, spread: number];

/** Chan's update. Unlike Σy² − n·ȳ², it is exact for a constant and safe for a large mean. */
function merge(
  [mass, mean, spread]: Moments,
  [otherMass, otherMean, otherSpread]: Moments,
): Moments {
  if (otherMass === 0) return [mass, mean, spread];
  const share = otherMass / (mass + otherMass);
  const gap = otherMean - mean;
  return [mass + otherMass, mean + gap * share, spread + otherSpread + gap * gap * mass * share];
}

function targetMoments(cells: Cells): Moments {
  const { target, weight } = cells;
  const mass = weight ? numberOf(sum(weight)) : target.rows;
  if (mass === 0) return [0, 0, 0];
  const anchor = target.data[weight?.data.findIndex((w) => w > 0) ?? 0] as number;
  const mean = anchor + numberOf(sum(weighted(target.sub(anchor), cells))) / mass;
  return [mass, mean, numberOf(sum(weighted(target.sub(mean).square(), cells)))];
}

/** The share of the target's variance that is explained; undefined for a constant target. */
export class R2 extends Metric {
  constructor() {
    const reader = pointReader("R2");
    super({
      name: "R2",
      reader,
      higherIsBetter: true,
      optimum: "mean",
      differentiable: true,
      summarize(cells) {
        const errors = squaredError(reader.toPoint(cells.prediction, undefined), cells.target);
        return summaryOf(cells, sum(weighted(errors, cells)), rowOf(targetMoments(cells)));
      },
      conclude(summaries) {
        const [, , spread] = summaries
          .map(({ totals }): Moments => {
            const [mass = 0, mean = 0, own = 0] = (totals[1] as Values).data;
            return [mass, mean, own];
          })
          .reduce(merge);
        return spread > 0 ? pooledTotal(summaries, 0).div(-spread).add(1) : null;
      },
    });
  }
}
