import type { EventBatch } from "@foretide/preprocess/events";
import type { Encoding } from "@foretide/preprocess/internal";
import * as tf from "@tensorflow/tfjs-core";
import { linear } from "../deep/blocks/layers.js";
import { stackedLstm } from "../deep/blocks/recurrent.js";
import { constant } from "../deep/native/fused.js";
import { fuse } from "../deep/ops/fuse.js";
import * as row from "../deep/ops/row.js";
import type { Pass } from "../deep/pass.js";
import type { Runtime } from "../deep/runtime.js";
import { filled, type SavedWeights, type Scope, Weights } from "../deep/weights.js";
import { type BagEmbedding, bagEmbedding } from "./bags.js";
import type { Head, LayerConfig } from "./options.js";
import { Stack } from "./stack.js";

/** It is part of the saved model. */
export interface Architecture {
  readonly encoding: Encoding;
  /** One per label. */
  readonly heads: readonly Head[];
  readonly embeddingSize: number;
  readonly body:
    | { readonly layers: readonly LayerConfig[] }
    | { readonly hiddenSize: number; readonly lstmLayers: number; readonly dropout: number };
}

export interface NetworkState {
  readonly own: SavedWeights;
  /** The weights of a user's layers. */
  readonly stack: readonly Float32Array[];
}

/** From `[samples, steps, inputs]` to `[samples, steps, width]`, looking only back. */
interface Body {
  readonly width: number;
  apply(pass: Pass, x: tf.Tensor, lengths: Int32Array): tf.Tensor;
}

/** A dense layer and an LSTM over it. The heads see both. */
function lstmBody(
  scope: Scope,
  from: number,
  { hiddenSize, lstmLayers, dropout }: Exclude<Architecture["body"], { layers: unknown }>,
): Body {
  const dense = linear(scope.child("dense"), from, hiddenSize);
  const lstm = stackedLstm(scope.child("lstm"), hiddenSize, hiddenSize, {
    layers: lstmLayers,
    dropout,
  });
  const before = fuse(({ x }: { x: row.Row }) => ({
    y: row.dropout(row.activate("elu", dense(x)), dropout),
  }));
  const after = fuse(({ y, memory }: { y: row.Row; memory: row.Row }) => ({
    y: row.concat([y, row.dropout(memory, dropout)]),
  }));
  return {
    width: 2 * hiddenSize,
    apply(pass, x, lengths) {
      const { y } = before(pass, { x });
      const zeros = tf.zeros([lengths.length, hiddenSize]);
      const states = Array.from({ length: lstmLayers }, () => ({ hidden: zeros, cell: zeros }));
      return after(pass, { y, memory: lstm(pass, y, states, lengths).output }).y;
    },
  };
}

export class EventNetwork {
  readonly weights = new Weights();
  readonly stack: Stack | undefined;
  readonly #bags: readonly BagEmbedding[];
  readonly #body: Body;
  readonly #heads: (pass: Pass, inputs: { x: tf.Tensor }) => { y: tf.Tensor };

  private constructor(
    readonly architecture: Architecture,
    start: number | NetworkState,
  ) {
    const { encoding, embeddingSize, body } = architecture;
    const [seed, saved] = typeof start === "number" ? [start, undefined] : [0, start];
    this.#bags = encoding.bags.map(({ size }, at) =>
      bagEmbedding(this.weights.scope(`bag${at}`), size, embeddingSize),
    );
    const from = encoding.inputs.length + encoding.bags.length * embeddingSize;
    if ("layers" in body) {
      const stack = new Stack(body.layers, from, { seed, saved: saved?.stack });
      this.stack = stack;
      this.#body = { width: stack.width, apply: (pass, x) => stack.apply(x, pass.nextSeed()) };
    } else this.#body = lstmBody(this.weights.scope("body"), from, body);
    const outputs = encoding.labels.length * encoding.offsets.length;
    const scope = this.weights.scope("heads");
    // From zero, a linear head starts out by carrying the last value forward.
    const weight = scope.parameter("weight", [this.#body.width, outputs], filled(0));
    const bias = scope.parameter("bias", [outputs], filled(0));
    this.#heads = fuse(({ x }: { x: row.Row }) => ({ y: row.affine(x, weight, bias) }));
    if (saved) this.weights.load(saved.own);
    else this.weights.initialize(seed);
  }

  /** Builds one from a seed or from saved weights, and frees its tensors after `work`. */
  static async use<T>(
    runtime: Runtime,
    architecture: Architecture,
    start: number | NetworkState,
    work: (network: EventNetwork) => Promise<T>,
  ): Promise<T> {
    const network = runtime.run(() => new EventNetwork(architecture, start));
    try {
      return await work(network);
    } finally {
      runtime.run(() => network.stack?.dispose());
    }
  }

  /** `[samples, steps, labels * offsets]`: scaled changes from the last value, or logits. */
  forward(pass: Pass, { size, steps, inputs, mask, bags }: EventBatch): tf.Tensor {
    const numbers = constant(inputs, [size, steps, this.architecture.encoding.inputs.length]);
    const embedded = bags.flatMap((own, at) => this.#bags[at]?.(pass, own, [size, steps]) ?? []);
    const x = embedded.length > 0 ? tf.concat([numbers, ...embedded], 2) : numbers;
    const lengths = Int32Array.from({ length: size }, (_, sample) =>
      mask.subarray(sample * steps, (sample + 1) * steps).reduce((a, b) => a + b),
    );
    return this.#heads(pass, { x: this.#body.apply(pass, x, lengths) }).y;
  }

  save(): NetworkState {
    return { own: this.weights.save(), stack: this.stack?.save() ?? [] };
  }
}
