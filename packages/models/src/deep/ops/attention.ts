import { native } from "@foretide/core-native";
import * as tf from "@tensorflow/tfjs-core";
import { constant, runFused } from "../native/fused.js";
import { activeNative } from "../native/storage.js";

/** Each is `[samples, steps, heads * width]`, except for values that all heads share. */
export interface AttentionInputs {
  readonly queries: tf.Tensor;
  readonly keys: tf.Tensor;
  readonly values: tf.Tensor;
}

export interface AttentionOptions {
  readonly heads: number;
  readonly sharedValues?: boolean | undefined;
  /** `[samples, keys]`; 0 hides a key. A query that sees none gives zeros. */
  readonly visible: Float32Array;
  /** Query i sees key j only if j ≤ i + reach. */
  readonly reach?: number | undefined;
  /** Whether to return the weights. They have no gradient. */
  readonly explain?: boolean | undefined;
}

export interface Attended {
  /** `[samples, queries, heads * value width]`. */
  readonly output: tf.Tensor;
  /** `[samples, queries, heads, keys]`. */
  readonly weights: tf.Tensor | undefined;
}

function plainAttention(inputs: AttentionInputs, options: AttentionOptions): Attended {
  const { heads, sharedValues, visible, reach = Infinity } = options;
  const [samples = 0, queries = 0, width = 0] = inputs.queries.shape;
  const keys = inputs.keys.shape[1] ?? 0;
  const byHead = (x: tf.Tensor): tf.Tensor => {
    const turned = tf.transpose(tf.reshape(x, [samples, x.shape[1] ?? 0, heads, -1]), [0, 2, 1, 3]);
    return tf.reshape(turned, [samples * heads, x.shape[1] ?? 0, -1]);
  };
  const allowed = Float32Array.from({ length: queries * keys }, (_, at) => {
    const [query, key] = [Math.floor(at / keys), at % keys];
    return Number(key <= query + reach);
  });
  const mask = tf.mul(
    constant(allowed, [1, 1, queries, keys]),
    constant(visible, [samples, 1, 1, keys]),
  );
  const products = tf.matMul(byHead(inputs.queries), byHead(inputs.keys), false, true);
  const scores = tf.reshape(tf.div(products, Math.sqrt(width / heads)), [
    samples,
    heads,
    queries,
    keys,
  ]);
  const weights = tf.mul(tf.softmax(tf.add(scores, tf.mul(tf.sub(mask, 1), 1e9))), mask);
  const values = sharedValues ? tf.concat(Array(heads).fill(inputs.values), 2) : inputs.values;
  const mixed = tf.matMul(tf.reshape(weights, [-1, queries, keys]), byHead(values));
  const output = tf.transpose(tf.reshape(mixed, [samples, heads, queries, -1]), [0, 2, 1, 3]);
  return {
    output: tf.reshape(output, [samples, queries, -1]),
    weights: options.explain ? tf.transpose(weights, [0, 2, 1, 3]) : undefined,
  };
}

/** softmax(QKᵀ / √width)·V for each head, over the keys that a query may see. */
export function attend(inputs: AttentionInputs, options: AttentionOptions): Attended {
  const backend = activeNative();
  if (!backend) return plainAttention(inputs, options);
  const { heads, sharedValues = false, visible, reach, explain } = options;
  const [samples = 0, queries = 0, width = 0] = inputs.queries.shape;
  const [, keys = 0, allValues = 0] = inputs.values.shape;
  const [keyWidth, valueWidth] = [width / heads, sharedValues ? allValues : allValues / heads];
  const call = {
    samples,
    queries,
    keys,
    heads,
    keyWidth,
    valueWidth,
    sharedValues,
    reach,
    visible,
  };
  const [output, weights] = runFused(
    backend,
    {
      outputShapes: [
        [samples, queries, heads * valueWidth],
        explain ? [samples, queries, heads, keys] : [0],
      ],
      forward: (team, arrays, results) =>
        native.attentionForward(team, { ...call, inputs: arrays }, results),
      backward: (team, arrays, [given], gradients) =>
        native.attentionBackward(
          team,
          { ...call, inputs: arrays },
          given as Float32Array,
          gradients,
        ),
    },
    [inputs.queries, inputs.keys, inputs.values],
  ) as [tf.Tensor, tf.Tensor];
  return { output, weights: explain ? weights : undefined };
}

/** `attend` within each of `blocks` equal runs of the steps, which costs that many times less. */
export function attendInBlocks(
  inputs: AttentionInputs,
  options: AttentionOptions,
  blocks: number,
): tf.Tensor {
  const [samples = 0, steps = 0] = inputs.queries.shape;
  const apart = (x: tf.Tensor): tf.Tensor => tf.reshape(x, [samples * blocks, steps / blocks, -1]);
  const { queries, keys, values } = inputs;
  const { output } = attend(
    { queries: apart(queries), keys: apart(keys), values: apart(values) },
    options,
  );
  return tf.reshape(output, [samples, steps, -1]);
}

/** `[samples, all steps]`: 1 on the real steps of parts that are padded apart and then joined. */
export function realSteps(
  ...parts: readonly (readonly [lengths: Int32Array, steps: number])[]
): Float32Array {
  const width = parts.reduce((total, [, steps]) => total + steps, 0);
  const flags = new Float32Array((parts[0]?.[0].length ?? 0) * width);
  let first = 0;
  for (const [lengths, steps] of parts) {
    for (const [sample, length] of lengths.entries())
      flags.fill(1, sample * width + first, sample * width + first + Math.min(length, steps));
    first += steps;
  }
  return flags;
}
