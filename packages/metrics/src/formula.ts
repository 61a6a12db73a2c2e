// A plugin's copy of this package exchanges these objects with the host's copy, so they are plain
// structures that may gain optional members but never lose or change one.
import type { FlatArray } from "./arrays.js";
import type { NormalizerSettings } from "./transformations.js";
import type { Values } from "./values.js";

/** What a metric's prediction holds. */
export type MetricInput = "point" | "quantiles" | "log-mean" | "distribution" | "classes";

/** The centre and scale of each cell's sample, and the normalizer that fitted them. */
export interface Scaling {
  readonly center: Values;
  readonly scale: Values;
  readonly normalizer: NormalizerSettings;
}

/** How to understand a prediction of one row per cell. */
export interface Reader {
  readonly input: MetricInput;
  readonly outputSize: number | undefined;
  readonly quantiles: readonly number[] | undefined;
  rescale(raw: Values, scaling: Scaling): Values;
  toPoint(prediction: Values, normalizer: NormalizerSettings | undefined): Values;
  toQuantiles(
    prediction: Values,
    levels: readonly number[] | undefined,
    normalizer: NormalizerSettings | undefined,
  ): Values;
}

/** The observed cells of a batch. Padding is already gone, so no formula can be moved by it. */
export interface Cells {
  /** [cells, outputs], rescaled. */
  readonly prediction: Values;
  /** [cells, 1]. */
  readonly target: Values;
  readonly weight: Values | undefined;
  /** Each cell's flat index in the caller's target, ascending. */
  readonly position: Int32Array;
  readonly shape: readonly number[];
  /** One history per sample. Read on demand, since few metrics need it. */
  history(): readonly ArrayLike<number>[] | undefined;
  /** @internal */
  readonly memo?: Map<string, Map<ArrayLike<number>, number>> | undefined;
  readonly season: number | undefined;
  readonly normalizer: NormalizerSettings | undefined;
  /** True in `evaluate`, which leaves out cells that `score` guards with an epsilon. */
  readonly reporting: boolean;
}

/** What a metric keeps of one batch, so that batches can be pooled. */
export interface Summary {
  readonly count: number;
  readonly undefinedCount: number;
  readonly totals: readonly Values[];
  readonly parts?: readonly Summary[];
}

export interface Formula {
  readonly name: string;
  readonly higherIsBetter: boolean;
  readonly optimum: "mean" | "median";
  readonly differentiable: boolean;
  readonly reader: Reader;
  summarize(cells: Cells): Summary;
  /** One number from batches that hold at least one cell; null where it is undefined. */
  conclude(summaries: readonly Summary[], training: boolean): Values | null;
  /** Absent when the metric is not an average of per-cell losses. */
  readonly losses?: ((cells: Cells) => FlatArray) | undefined;
}

export function pooledCount(summaries: readonly Summary[]): number {
  return summaries.reduce((count, summary) => count + summary.count, 0);
}

export function pooledTotal(summaries: readonly Summary[], index: number): Values {
  return summaries.map(({ totals }) => totals[index] as Values).reduce((a, b) => a.add(b));
}

/** A formula's value over some batches, or null when none of their cells counts. */
export function concluded(
  formula: Formula,
  summaries: readonly Summary[],
  training = false,
): Values | null {
  // A batch that one term of a composite cannot use may still serve its other terms.
  const filled = summaries.filter(({ count, parts }) => count > 0 || parts);
  return filled.length > 0 ? formula.conclude(filled, training) : null;
}
