// A user's stack of tfjs-layers. It holds tensors only from `new` to `dispose`.

import { ForetideError } from "@foretide/preprocess";
import { messageOf } from "@foretide/preprocess/internal";
import * as tf from "@tensorflow/tfjs-core";
import type * as tfl from "@tensorflow/tfjs-layers";
import { randomFrom } from "../deep/random.js";
import { copyOf } from "../deep/train/optimizer.js";
import { createLayer, refuseLayer } from "./layer-configs.js";
import type { LayerConfig } from "./options.js";

const PROBE_STEPS = 64;

/**
 * tfjs-layers draws first weights and dropout from `Math.random`, and a layer's own seed would drop
 * the same values at every step. `work` is synchronous, so no other code sees the stand-in.
 */
function seeded<T>(seed: number, work: () => T): T {
  const { random } = Math;
  Math.random = randomFrom(seed);
  try {
    return work();
  } finally {
    Math.random = random;
  }
}

/** Recurrent cells keep their latest dropout masks, and nothing frees them. */
function disposeMasks(holder: unknown): void {
  for (const own of [holder ?? []].flat()) {
    const { dropoutMask, recurrentDropoutMask, ...rest } = Object(own);
    tf.dispose([dropoutMask, recurrentDropoutMask]);
    for (const key of ["cell", "cells", "layer", "forwardLayer", "backwardLayer"])
      disposeMasks(rest[key]);
  }
}

export class Stack {
  readonly #layers: tfl.layers.Layer[] = [];
  /** Of its output. */
  readonly width: number;

  /** Builds the layers for inputs of this width. With no `saved` weights, it also tests them. */
  constructor(
    configs: readonly LayerConfig[],
    inputWidth: number,
    start: { readonly seed: number; readonly saved?: readonly Float32Array[] | undefined },
  ) {
    try {
      // Two sequences that differ in their second halves only.
      const random = randomFrom("probe");
      const [half, draw] = [(PROBE_STEPS / 2) * inputWidth, () => 2 * random() - 1];
      const values = Float32Array.from({ length: 4 * half }, draw).copyWithin(2 * half, 0, half);
      const probe = tf.tensor3d(values, [2, PROBE_STEPS, inputWidth]);
      const first = start.saved ? tf.slice(probe, 0, [1, 1]) : probe;
      const build = (x: tf.Tensor, config: LayerConfig, at: number): tf.Tensor =>
        this.#add(x, config, at, !start.saved);
      this.width = seeded(start.seed, () => configs.reduce(build, first)).shape[2] ?? 0;
      if (start.saved) this.#load(start.saved);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  #add(x: tf.Tensor, config: LayerConfig, at: number, isProbe: boolean): tf.Tensor {
    const layer = createLayer(config, at);
    this.#layers.push(layer);
    let y: unknown;
    try {
      y = layer.apply(x);
    } catch (error) {
      throw refuseLayer(at, config, `cannot take [entity, time, feature]: ${messageOf(error)}`);
    }
    if (!(y instanceof tf.Tensor) || y.rank !== 3 || y.shape[1] !== x.shape[1]) {
      const problem =
        "does not give one vector per window. A recurrent layer needs returnSequences: true.";
      throw refuseLayer(at, config, problem);
    }
    if (!isProbe) return y;
    const values = y.dataSync();
    const other = values.subarray(values.length / 2);
    const differs = (value: number, index: number): boolean =>
      Math.abs(value - (other[index] ?? 0)) > 1e-5 * (1 + Math.abs(value));
    if (!values.slice(0, values.length / 4).some(differs)) return y;
    const problem =
      "reads later windows, and so would see its labels. Use one that only looks back.";
    throw refuseLayer(at, config, problem);
  }

  #load(saved: readonly Float32Array[]): void {
    const weights = this.#weights;
    const fits = ({ shape }: tfl.LayerVariable, at: number): boolean =>
      saved[at]?.length === tf.util.sizeFromShape(shape as number[]);
    if (saved.length !== weights.length || !weights.every(fits)) {
      const message =
        "The saved weights do not fit their layers. Register the same kinds of layer.";
      throw new ForetideError("BAD_MODEL", message);
    }
    for (const [at, weight] of weights.entries())
      weight.write(tf.tensor(saved[at] as Float32Array, weight.shape as number[]));
  }

  get #weights(): tfl.LayerVariable[] {
    return this.#layers.flatMap(({ weights }) => weights);
  }

  get variables(): tf.Variable[] {
    const weights = this.#layers.flatMap(({ trainableWeights }) => trainableWeights);
    return weights.map((weight) => weight.read() as tf.Variable);
  }

  /** A `seed` turns dropout on. */
  apply(x: tf.Tensor, seed: number | undefined): tf.Tensor {
    const next = (y: tf.Tensor, layer: tfl.layers.Layer): tf.Tensor =>
      layer.apply(y, { training: seed !== undefined }) as tf.Tensor;
    return seeded(seed ?? 0, () => this.#layers.reduce(next, x));
  }

  /** What the layers' regularizers add to the loss. */
  penalties(): tf.Scalar[] {
    return this.#layers.flatMap((layer) => layer.calculateLosses());
  }

  save(): Float32Array[] {
    return this.#weights.map((weight) => copyOf(weight.read()));
  }

  dispose(): void {
    disposeMasks(this.#layers);
    for (const weight of this.#weights) weight.dispose();
  }
}
