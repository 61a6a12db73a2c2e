import type { FlatArray, NumberArray } from "../arrays.js";
import { cellFormula } from "../cell-formula.js";
import type { OutputOptions } from "../cells.js";
import { MetricError } from "../errors.js";
import type { Reader, Scaling } from "../formula.js";
import { Metric, outputOf } from "../metric.js";
import { COUNT, checkedName, checkValue, LEVELS, NAME, REDUCTION, WHOLE } from "../options.js";
import { DEFAULT_LEVELS, requireOutputs } from "../readers.js";
import type { NormalizerSettings } from "../transformations.js";
import { rowOf, sideBySide, Values } from "../values.js";
import type { PointOptions } from "./point.js";

/** A family of distributions. Parameters come as one column each, with a row per cell. */
export interface Distribution<Parameters extends readonly Values[] = readonly Values[]> {
  readonly name: string;
  readonly parameterCount: number;
  /** What the normalizer must be, as in "a log transformation", or undefined if this one suits. */
  unmetRequirement?(normalizer: NormalizerSettings): string | undefined;
  /** Turns a network's raw outputs into parameters. */
  rescale(raw: Parameters, scaling: Scaling): Parameters;
  /** The log density or mass, constants included. */
  logDensity(parameters: Parameters, target: Values, normalizer?: NormalizerSettings): Values;
  mean(parameters: Parameters, normalizer?: NormalizerSettings): Values;
  /** The inverse CDF. `levels` is one row for all cells, or a row for each. */
  quantile(parameters: Parameters, levels: Values, normalizer?: NormalizerSettings): Values;
}

export interface SampleOptions extends OutputOptions {
  /** The same seed gives the same draws. Default 0. */
  readonly seed?: number | undefined;
}

/** Uniform numbers strictly between 0 and 1: a Weyl sequence through MurmurHash3's mixer. */
function uniforms(count: number, seed: number): Float64Array {
  const mix = (word: number): number => {
    const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
    return (second ^ (second >>> 16)) >>> 0;
  };
  const start = mix(seed ^ mix(Math.floor(seed / 2 ** 32) + 1));
  return new Float64Array(count).map(
    (_, index) => (mix(start + Math.imul(index, 0x9e3779b9)) + 0.5) / 2 ** 32,
  );
}

/** The negative log-likelihood of a distribution whose parameters are on the last axis. */
export class DistributionLoss extends Metric {
  /** Draws `count` values per cell, on a last axis. */
  readonly sample: (prediction: NumberArray, count: number, options?: SampleOptions) => FlatArray;

  constructor(distribution: Distribution, options: PointOptions = {}) {
    const { parameterCount } = distribution;
    checkValue("DistributionLoss", "name", distribution.name, NAME);
    checkValue(distribution.name, "parameterCount", parameterCount, COUNT);
    const name = checkedName(distribution.name, options, {
      quantiles: LEVELS,
      reduction: REDUCTION,
    });
    const quantiles = [...(options.quantiles ?? DEFAULT_LEVELS)];

    const split = (prediction: Values, normalizer: NormalizerSettings | undefined): Values[] => {
      const unmet = normalizer && distribution.unmetRequirement?.(normalizer);
      if (unmet) {
        throw new MetricError("UNSUITABLE_NORMALIZER", `${name} needs a normalizer with ${unmet}.`);
      }
      requireOutputs(name, prediction, parameterCount);
      return Array.from({ length: parameterCount }, (_, index) => prediction.column(index));
    };
    const invert = (prediction: Values, levels: Values, normalizer?: NormalizerSettings) =>
      distribution.quantile(split(prediction, normalizer), levels, normalizer);

    const reader: Reader = {
      input: "distribution",
      outputSize: parameterCount,
      quantiles,
      rescale: (raw, scaling) =>
        sideBySide(distribution.rescale(split(raw, scaling.normalizer), scaling)),
      toPoint: (prediction, normalizer) =>
        distribution.mean(split(prediction, normalizer), normalizer),
      toQuantiles: (prediction, levels, normalizer) =>
        invert(prediction, rowOf(levels ?? quantiles), normalizer),
    };
    super(
      cellFormula({
        name,
        reader,
        optimum: "mean",
        reduction: options.reduction,
        loss: ({ prediction, target, normalizer }) =>
          distribution.logDensity(split(prediction, normalizer), target, normalizer).neg(),
      }),
    );

    this.sample = (prediction, count, sampling = {}) => {
      const { seed = 0, normalizer } = sampling;
      checkValue(name, "the number of samples", count, COUNT);
      checkValue(name, "seed", seed, WHOLE);
      const { values, shape } = outputOf(this.formula, prediction, sampling);
      const levels = new Values(uniforms(values.rows * count, seed), values.rows, count);
      return { data: invert(values, levels, normalizer).data, shape: [...shape, count] };
    };
  }
}
