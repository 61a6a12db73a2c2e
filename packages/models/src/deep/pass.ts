import * as tf from "@tensorflow/tfjs-core";
import { seedOf } from "./random.js";
import type { Group, Parameter, Weights } from "./weights.js";

/** One run through a network: its weights as tensors, and its dropout. It lives within one tidy. */
export class Pass {
  readonly #parts = new Map<number, tf.Tensor[]>();
  #draws = 0;

  constructor(
    readonly weights: Weights,
    /** One per group of `weights`. */
    readonly tensors: readonly tf.Tensor[],
    /** Set in training, where it turns dropout on. */
    readonly seed?: number | undefined,
  ) {}

  get training(): boolean {
    return this.seed !== undefined;
  }

  /** A new seed for each operation that drops values. */
  nextSeed(): number | undefined {
    return this.seed === undefined ? undefined : seedOf(this.seed, this.#draws++);
  }

  /** Another pass that drops the same values as this one did from its start. */
  again(): Pass {
    return new Pass(this.weights, this.tensors, this.seed);
  }

  /** A parameter as a tensor of its own, for plain operations. */
  parameter(parameter: Parameter): tf.Tensor {
    const { parameters } = this.weights.groups[parameter.group] as Group;
    const whole = this.tensors[parameter.group] as tf.Tensor;
    let parts = this.#parts.get(parameter.group);
    if (!parts || parts[0]?.isDisposed) {
      // One split, since each slice's gradient would be as large as the whole group.
      parts =
        parameters.length > 1
          ? tf.split(
              whole,
              parameters.map(({ size }) => size),
            )
          : [whole];
      this.#parts.set(parameter.group, parts);
    }
    return tf.reshape(parts[parameters.indexOf(parameter)] as tf.Tensor, [...parameter.shape]);
  }
}
