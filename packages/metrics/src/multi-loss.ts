import type { Accumulator } from "./accumulator.js";
import type { FlatArray, NumberArray } from "./arrays.js";
import type { ScoreOptions } from "./cells.js";
import { directionOf, weightedLosses } from "./composite.js";
import { MetricError } from "./errors.js";
import { formulaOf, type Metric, type ToQuantilesOptions } from "./metric.js";

/** Options for all targets, and in `perTarget` those that differ, such as `targetScale`. */
export interface MultiLossOptions<Options = ScoreOptions> {
  readonly perTarget?: readonly Options[] | undefined;
}

type Shared = ScoreOptions & MultiLossOptions;
type Conversion = ToQuantilesOptions & MultiLossOptions<ToQuantilesOptions>;

/** Checks that each list has one entry per target, and gives each target's options. */
export function optionsByTarget<Options extends object>(
  { name, metrics }: Pick<MultiLoss, "name" | "metrics">,
  lists: Record<string, ArrayLike<unknown> | undefined>,
  options?: Options & MultiLossOptions<Options>,
): Options[] {
  for (const [label, list] of Object.entries({ ...lists, perTarget: options?.perTarget })) {
    if (list === undefined || list.length === metrics.length) continue;
    throw new MetricError(
      "SHAPE_MISMATCH",
      `${name} has ${metrics.length} targets, but ${label} has ${list.length} entries. ` +
        "Give one per target.",
    );
  }
  return metrics.map((_, index) => ({ ...options, ...options?.perTarget?.[index] }) as Options);
}

/** A weighted sum of one metric per target. Predictions, targets and results are lists. */
export class MultiLoss {
  readonly name: string;
  readonly higherIsBetter: boolean;
  readonly metrics: readonly Metric[];
  readonly weights: readonly number[];

  constructor(metrics: readonly Metric[], weights: readonly number[] = metrics.map(() => 1)) {
    if (metrics.length === 0) {
      throw new MetricError("INVALID_OPTION", "MultiLoss needs at least one metric.");
    }
    this.metrics = [...metrics];
    this.weights = [...weights];
    this.name = `MultiLoss(${metrics.map((metric) => formulaOf(metric).name).join(", ")})`;
    optionsByTarget(this, { weights });
    this.higherIsBetter = directionOf(
      metrics.map(({ formula }, index) => ({ formula, weight: weights[index] as number })),
    );
  }

  score(
    predictions: readonly NumberArray[],
    targets: readonly NumberArray[],
    options?: Shared,
  ): number {
    const pool = this.accumulator();
    pool.update(predictions, targets, options);
    return pool.compute();
  }

  /** The weighted sum of the targets' per-cell losses, which must agree in shape. */
  losses(
    predictions: readonly NumberArray[],
    targets: readonly NumberArray[],
    options?: Shared,
  ): FlatArray {
    const own = optionsByTarget(this, { predictions, targets }, options);
    const parts = this.metrics.map((metric, index) =>
      metric.losses(predictions[index] as NumberArray, targets[index] as NumberArray, own[index]),
    );
    return weightedLosses(parts, this.weights);
  }

  accumulator(): Accumulator<readonly NumberArray[], Shared> {
    const pools = this.metrics.map((metric) => metric.accumulator());
    return {
      update: (predictions, targets, options) => {
        const own = optionsByTarget(this, { predictions, targets }, options);
        for (const [index, pool] of pools.entries()) {
          pool.update(predictions[index] as NumberArray, targets[index] as NumberArray, own[index]);
        }
      },
      compute: () =>
        pools.reduce(
          (sum, pool, index) => sum + (this.weights[index] as number) * pool.compute(),
          0,
        ),
      reset() {
        for (const pool of pools) pool.reset();
      },
    };
  }

  rescale(raw: readonly NumberArray[], options: Conversion): FlatArray[] {
    return convert(this, "rescale", raw, options);
  }

  toPrediction(predictions: readonly NumberArray[], options?: Conversion): FlatArray[] {
    return convert(this, "toPrediction", predictions, options);
  }

  toQuantiles(predictions: readonly NumberArray[], options?: Conversion): FlatArray[] {
    return convert(this, "toQuantiles", predictions, options);
  }
}

function convert(
  loss: MultiLoss,
  method: "rescale" | "toPrediction" | "toQuantiles",
  predictions: readonly NumberArray[],
  options: Conversion | undefined,
): FlatArray[] {
  const own = optionsByTarget(loss, { predictions }, options);
  return loss.metrics.map((metric, index) =>
    metric[method](predictions[index] as NumberArray, own[index] as Conversion),
  );
}
