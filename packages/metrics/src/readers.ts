import { MetricError } from "./errors.js";
import type { Reader, Scaling } from "./formula.js";
import { transformationOf } from "./transformations.js";
import { gather, rowSums, sideBySide, Values } from "./values.js";

export const DEFAULT_LEVELS: readonly number[] = [0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.98];

export function requireOutputs(name: string, prediction: Values, expected: number): Values {
  if (prediction.columns === expected) return prediction;
  throw new MetricError(
    "SHAPE_MISMATCH",
    `${name} needs ${expected} output${expected === 1 ? "" : "s"} per cell on the ` +
      `prediction's last axis, but found ${prediction.columns}.`,
  );
}

export function unstandardize(raw: Values, { center, scale }: Scaling): Values {
  return raw.mul(scale).add(center);
}

function toTargetUnits(raw: Values, scaling: Scaling): Values {
  return transformationOf(scaling.normalizer).output(unstandardize(raw, scaling));
}

/** Builds [cells, columns] from each cell's outputs. No gradient passes through it. */
export function mapRows(
  values: Values,
  columns: number,
  f: (row: Float64Array) => ArrayLike<number>,
): Values {
  const data = new Float64Array(values.rows * columns);
  for (let row = 0; row < values.rows; row++) {
    const start = row * values.columns;
    data.set(f(values.data.subarray(start, start + values.columns)), row * columns);
  }
  return new Values(data, values.rows, columns);
}

function empiricalQuantiles(samples: Float64Array, levels: readonly number[]): number[] {
  const sorted = samples.toSorted();
  return levels.map((level) => {
    const position = level * (sorted.length - 1);
    const below = sorted[Math.floor(position)] as number;
    return below + (position % 1) * ((sorted[Math.ceil(position)] as number) - below);
  });
}

/** One value per cell; with `quantiles`, several values per cell are read as samples. */
export function pointReader(name: string, quantiles?: readonly number[]): Reader {
  const requireLevels = (prediction: Values, levels = quantiles): readonly number[] => {
    if (levels) return levels;
    throw new MetricError(
      "SHAPE_MISMATCH",
      `${name} judges one value per cell, but the prediction has ${prediction.columns}. ` +
        "Pass a point forecast, or set the metric's quantiles to read the values as samples.",
    );
  };
  return {
    input: "point",
    outputSize: 1,
    quantiles: quantiles && [...quantiles],
    rescale: toTargetUnits,
    toPoint(prediction) {
      if (prediction.columns === 1) return prediction;
      requireLevels(prediction);
      return rowSums(prediction).div(prediction.columns);
    },
    toQuantiles(prediction, wanted) {
      if (prediction.columns === 1) return prediction;
      const levels = requireLevels(prediction, wanted);
      return mapRows(prediction, levels.length, (row) => empiricalQuantiles(row, levels));
    },
  };
}

/** One column per level. Other levels are interpolated, or taken from the nearest at the ends. */
export function quantileReader(name: string, given: readonly number[]): Reader {
  const levels = [...given];
  const checked = (prediction: Values) => requireOutputs(name, prediction, levels.length);
  const atLevel = (prediction: Values, level: number): Values => {
    const below = Math.max(...levels.filter((known) => known <= level));
    const above = Math.min(...levels.filter((known) => known >= level));
    const columnAt = (known: number) => checked(prediction).column(levels.indexOf(known));
    if (!Number.isFinite(below)) return columnAt(above);
    if (!Number.isFinite(above) || above === below) return columnAt(below);
    const share = (level - below) / (above - below);
    return columnAt(below)
      .mul(1 - share)
      .add(columnAt(above).mul(share));
  };
  return {
    input: "quantiles",
    outputSize: levels.length,
    quantiles: levels,
    rescale: toTargetUnits,
    toPoint: (prediction) => atLevel(prediction, 0.5),
    toQuantiles: (prediction, wanted) =>
      wanted ? sideBySide(wanted.map((level) => atLevel(prediction, level))) : checked(prediction),
  };
}

/** One score per class. A single column is the probability of the second of two classes. */
export function classScores(prediction: Values): Values {
  return prediction.columns === 1 ? sideBySide([prediction.neg().add(1), prediction]) : prediction;
}

export const CLASS_READER: Reader = {
  input: "classes",
  outputSize: undefined,
  quantiles: undefined,
  rescale: (raw) => raw,
  toPoint: (prediction) =>
    mapRows(classScores(prediction), 1, (row) => [
      row.indexOf(row.reduce((a, b) => Math.max(a, b))),
    ]),
  toQuantiles: (prediction) => prediction,
};

export function requireClasses(name: string, target: Values, classes: number): void {
  const stray = target.data.find((y) => !Number.isInteger(y) || y < 0 || y >= classes);
  if (stray === undefined) return;
  throw new MetricError(
    "INVALID_INPUT",
    `${name}: the target ${stray} is not a class index from 0 to ${classes - 1}. ` +
      "Encode the labels, and give the prediction one column per class.",
  );
}

/** Each cell's score for its true class. */
export function atTrueClass(name: string, scores: Values, target: Values): Values {
  requireClasses(name, target, scores.columns);
  return gather(
    scores,
    scores.rows,
    1,
    (row) => row * scores.columns + (target.data[row] as number),
  );
}
