// The kinds of attention. Each says how its queries, keys and values are made, and its heads joined.

import * as row from "../ops/row.js";
import type { Scope } from "../weights.js";
import { causalConvolution, type Layer, linear } from "./layers.js";

export interface AttentionKind {
  readonly heads: number;
  readonly sharedValues?: boolean;
  /** The earlier steps that its convolutions read. */
  readonly memory: number;
  readonly queries: Layer;
  readonly keys: Layer;
  readonly values: Layer;
  readonly join: Layer;
}

/** With a `kernel` above 1, a query also reflects the steps just before it. */
export function denseAttention(
  scope: Scope,
  width: number,
  heads: number,
  kernel = 1,
): AttentionKind {
  const layer = (name: string): Layer => linear(scope.child(name), width, width);
  const queries = causalConvolution(scope.child("queries"), width, width, kernel);
  return {
    heads,
    memory: kernel - 1,
    queries,
    keys: layer("keys"),
    values: layer("values"),
    join: layer("join"),
  };
}

/** The TFT's: all heads read one set of values and are averaged, so their mean weights say what was read. */
export function interpretableAttention(
  scope: Scope,
  width: number,
  heads: number,
  dropout: number,
): AttentionKind {
  const narrow = Math.floor(width / heads);
  const perHead = (name: string): Layer =>
    linear(scope.child(name), width, heads * narrow, { parts: heads });
  const widen = linear(scope.child("join"), narrow, width, { bias: false });
  return {
    heads,
    sharedValues: true,
    memory: 0,
    queries: perHead("queries"),
    keys: perHead("keys"),
    values: linear(scope.child("values"), width, narrow),
    join: (x) => row.dropout(widen(row.mean(row.split(row.dropout(x, dropout), heads))), dropout),
  };
}

/** One attention per kernel, which compares stretches of that length. Their results are averaged or joined. */
export function convolutionalAttention(
  scope: Scope,
  width: number,
  heads: number,
  kernels: readonly number[],
  combine: "average" | "join",
): AttentionKind {
  const perKernel = (name: string, sizes: readonly number[]): Layer => {
    const layers = sizes.map((size, at) =>
      causalConvolution(scope.child(name).child(at), width, width, size),
    );
    return (x) => row.concat(layers.map((layer) => layer(x)));
  };
  const join = linear(
    scope.child("join"),
    combine === "join" ? width * kernels.length : width,
    width,
  );
  return {
    heads: heads * kernels.length,
    memory: Math.max(...kernels) - 1,
    queries: perKernel("queries", kernels),
    keys: perKernel("keys", kernels),
    values: linear(scope.child("values"), width, width * kernels.length, { parts: kernels.length }),
    join: (x) => join(combine === "join" ? x : row.mean(row.split(x, kernels.length))),
  };
}

/** No weights at all. */
export function bareAttention(heads: number): AttentionKind {
  const same: Layer = (x) => x;
  return { heads, memory: 0, queries: same, keys: same, values: same, join: same };
}
