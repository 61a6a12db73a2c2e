// Transformer layers that run over all steps at once, or step by step with what they remember.

import * as tf from "@tensorflow/tfjs-core";
import { constant } from "../native/fused.js";
import { attend, attendInBlocks } from "../ops/attention.js";
import { fuse } from "../ops/fuse.js";
import type { Activation, Row } from "../ops/row.js";
import * as row from "../ops/row.js";
import type { Pass } from "../pass.js";
import type { Scope } from "../weights.js";
import type { AttentionKind } from "./attention.js";
import { type Layer, layerNorm, linear } from "./layers.js";

/** What a decoder has computed for earlier steps. */
export class StepCache {
  readonly #kept = new Map<object, readonly tf.Tensor[]>();

  keep(site: object, tensors: readonly tf.Tensor[]): void {
    this.#kept.set(site, tensors);
  }

  recall(site: object): readonly tf.Tensor[] {
    return this.#kept.get(site) ?? [];
  }

  /** All that this site was given, `x` last; but at most `limit` earlier steps. */
  extend(site: object, x: tf.Tensor, limit = Infinity): tf.Tensor {
    if (limit === 0) return x;
    const [earlier] = this.recall(site);
    const first = Math.max((earlier?.shape[1] ?? 0) - limit, 0);
    const joined = earlier
      ? tf.concat([first > 0 ? tf.slice(earlier, [0, first]) : earlier, x], 1)
      : x;
    this.keep(site, [joined]);
    return joined;
  }

  /** For a step's tidy to return, so that they outlive it. */
  get tensors(): tf.Tensor[] {
    return [...this.#kept.values()].flat();
  }
}

export interface LayerOptions {
  readonly hiddenSize: number;
  readonly dropout: number;
  /** Adds a feed-forward step of this width. */
  readonly feedForward?: readonly [width: number, activation: Activation] | undefined;
  /** The input is this many sequences side by side, which share the weights. Default 1. */
  readonly copies?: number | undefined;
}

/** LN(x + dropout(change)), and then the same with a feed-forward network if there is one. */
export function residual(
  scope: Scope,
  { hiddenSize, dropout, feedForward }: LayerOptions,
): (x: Row, change: Row) => Row {
  const adding = (name: string) => {
    const norm = layerNorm(scope.child(name), hiddenSize);
    return (x: Row, change: Row): Row => norm(row.sum([x, row.dropout(change, dropout)]));
  };
  const add = adding("norm");
  if (!feedForward) return add;
  const [width, activation] = feedForward;
  const [up, down] = [
    linear(scope.child("up"), hiddenSize, width),
    linear(scope.child("down"), width, hiddenSize),
  ];
  const addAgain = adding("feedForwardNorm");
  return (x, change) => {
    const y = add(x, change);
    return addAgain(y, down(row.activate(activation, up(y))));
  };
}

export interface Memory {
  readonly keys: tf.Tensor;
  readonly values: tf.Tensor;
  /** `[samples, steps]`; 0 in padding. */
  readonly visible: Float32Array;
}

export interface SelfOptions {
  /** Of the steps so far, those in the cache included. Default: all are real. */
  readonly visible?: Float32Array | undefined;
  /** Makes it causal. `x` then holds the steps after those that the cache has seen. */
  readonly cache?: StepCache | undefined;
  /** Attends only within each of this many equal runs. */
  readonly blocks?: number | undefined;
}

export interface AttentionLayer {
  self(pass: Pass, x: tf.Tensor, options: SelfOptions): tf.Tensor;
  /** The keys and values of an encoder's output, made once for all decoder steps. */
  remember(pass: Pass, encoded: tf.Tensor, visible: Float32Array): Memory;
  across(pass: Pass, x: tf.Tensor, memory: Memory, cache?: StepCache): tf.Tensor;
}

export function attentionLayer(
  scope: Scope,
  kind: AttentionKind,
  options: LayerOptions,
): AttentionLayer {
  const { copies = 1 } = options;
  const [heads, sites] = [kind.heads * copies, { x: {}, keys: {}, values: {} }];
  const each = (layer: Layer, x: Row): Row => row.concat(row.split(x, copies).map(layer));
  const add = residual(scope, options);
  const project = fuse(({ x }: { x: Row }) => ({
    queries: each(kind.queries, x),
    keys: each(kind.keys, x),
    values: each(kind.values, x),
  }));
  const finish = fuse(({ x, mixed }: { x: Row; mixed: Row }) => {
    const changes = row.split(mixed, copies).map(kind.join);
    return { y: row.concat(row.split(x, copies).map((own, at) => add(own, changes[at] as Row))) };
  });
  const withEarlier = (x: tf.Tensor, cache?: StepCache) => ({
    x: cache?.extend(sites.x, x, kind.memory) ?? x,
  });
  return {
    self(pass, x, { visible: given, cache, blocks }) {
      const [samples = 0, steps = 0] = x.shape;
      const { queries, ...fresh } = project(pass, withEarlier(x, cache), { steps });
      const keys = cache?.extend(sites.keys, fresh.keys) ?? fresh.keys;
      const values = cache?.extend(sites.values, fresh.values) ?? fresh.values;
      const seen = keys.shape[1] ?? 0;
      const visible = given ?? new Float32Array(samples * seen).fill(1);
      const mask = { heads, visible, reach: cache ? seen - steps : undefined };
      const inputs = { queries, keys, values };
      const mixed = blocks ? attendInBlocks(inputs, mask, blocks) : attend(inputs, mask).output;
      return finish(pass, { x, mixed }).y;
    },
    remember: (pass, x, visible) => ({
      ...project(pass, { x }, { only: ["keys", "values"] }),
      visible,
    }),
    across(pass, x, { keys, values, visible }, cache) {
      const { queries } = project(pass, withEarlier(x, cache), {
        only: ["queries"],
        steps: x.shape[1],
      });
      return finish(pass, {
        x,
        mixed: attend({ queries, keys, values }, { heads, visible }).output,
      }).y;
    },
  };
}

/** `[samples, steps, width]`: the sines and cosines of Vaswani et al. (2017), from position `first`. */
export function positions(samples: number, first: number, steps: number, width: number): tf.Tensor {
  const values = new Float32Array(samples * steps * width);
  for (let at = 0; at < steps * width; at++) {
    const column = at % width;
    const angle = (first + Math.floor(at / width)) / 10_000 ** ((column - (column % 2)) / width);
    values[at] = column % 2 === 0 ? Math.sin(angle) : Math.cos(angle);
  }
  for (let sample = 1; sample < samples; sample++)
    values.copyWithin(sample * steps * width, 0, steps * width);
  return constant(values, [samples, steps, width]);
}

/** `[samples, steps + more]`: 0 where a short history has no step, when all histories end together. */
export function realLatest(lengths: Int32Array, steps: number, more = 0): Float32Array {
  const flags = new Float32Array(lengths.length * (steps + more)).fill(1);
  for (const [sample, length] of lengths.entries())
    flags.fill(0, sample * (steps + more), sample * (steps + more) + Math.max(steps - length, 0));
  return flags;
}
