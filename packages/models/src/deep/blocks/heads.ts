import type * as tf from "@tensorflow/tfjs-core";
import type { Row } from "../ops/row.js";
import * as row from "../ops/row.js";
import type { Weights } from "../weights.js";
import { linear } from "./layers.js";

export interface Head {
  readonly size: number;
  /** The level of each output, if they are quantiles that must not cross. */
  readonly ordered: readonly number[] | undefined;
}

/** One output per target, named by its number. */
export type HeadOutputs<Values = Row> = Record<`output${number}`, Values>;

/** The level nearest the median is free, and each other one is a positive step from its inner neighbour. */
function inOrder(raw: Row, levels: readonly number[]): Row {
  const ascending = [...levels.keys()].sort((a, b) => (levels[a] ?? 0) - (levels[b] ?? 0));
  const distances = ascending.map((place) => Math.abs((levels[place] ?? 0) - 0.5));
  const middle = distances.indexOf(Math.min(...distances));
  const outputs = row.split(raw, levels.length);
  for (const [side, places] of [
    [1, ascending.slice(middle)],
    [-1, ascending.slice(0, middle + 1).reverse()],
  ] as const) {
    places.reduce((inner, place) => {
      const step = row.sum([row.activate("softplus", outputs[place] as Row)], side);
      outputs[place] = row.sum([outputs[inner], step]);
      return place;
    });
  }
  return row.concat(outputs);
}

export function outputHeads(
  weights: Weights,
  width: number,
  heads: readonly Head[],
): (x: Row) => HeadOutputs {
  const layers = heads.map(({ size }, target) =>
    linear(weights.scope("outputs").child(target), width, size, { start: "plain" }),
  );
  return (x) =>
    Object.fromEntries(
      layers.map((layer, target) => {
        const levels = heads[target]?.ordered;
        return [`output${target}`, levels ? inOrder(layer(x), levels) : layer(x)];
      }),
    );
}

export function outputsOf(results: HeadOutputs<tf.Tensor>): tf.Tensor[] {
  return Object.entries(results).flatMap(([name, tensor]) =>
    name.startsWith("output") ? [tensor] : [],
  );
}
