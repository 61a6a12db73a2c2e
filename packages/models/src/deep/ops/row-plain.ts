// What each row operation means, in plain TensorFlow.js. Every backend but the native one runs this.

import * as tf from "@tensorflow/tfjs-core";
import type { Pass } from "../pass.js";
import type { Row } from "./row.js";

export interface PlainCall {
  readonly pass: Pass;
  readonly inputs: readonly tf.Tensor[];
  readonly samples: number;
  readonly steps: number;
  /** What dropout multiplies the node's values by. Undefined outside training. */
  factors(node: Row): tf.Tensor | undefined;
}

function cut(x: tf.Tensor, start: number, width: number): tf.Tensor {
  return width === x.shape[1] ? x : tf.slice(x, [0, start], [-1, width]);
}

/** An input as one row per sample and step. */
function rowsOf({ inputs, samples, steps }: PlainCall, input: number, lag: number): tf.Tensor {
  const x = inputs[input] as tf.Tensor;
  const width = x.shape.at(-1) ?? 0;
  if (x.rank === 2) return tf.reshape(steps > 1 ? tf.tile(x, [1, steps]) : x, [-1, width]);
  const first = (x.shape[1] ?? 0) - steps - lag;
  const padded =
    first < 0
      ? tf.pad(x, [
          [0, 0],
          [-first, 0],
          [0, 0],
        ])
      : x;
  const own = tf.slice(padded, [0, Math.max(first, 0), 0], [samples, steps, width]);
  return tf.reshape(own, [-1, width]);
}

/** `[from, to]`: the share of each input column in each output column. */
function interpolation(from: number, to: number): tf.Tensor {
  const shares = Float32Array.from({ length: from * to }, (_, at) => {
    const position = ((at % to) * (from - 1)) / Math.max(to - 1, 1);
    return Math.max(1 - Math.abs(position - Math.floor(at / to)), 0);
  });
  return tf.tensor(shares, [from, to]);
}

const { elu, relu, selu, sigmoid, softplus } = tf;
const ACTIVATIONS = { elu, relu, selu, sigmoid, softplus };

const total = (parts: readonly tf.Tensor[]): tf.Tensor => parts.reduce((a, b) => tf.add(a, b));

/** One node as `[rows, width]`, from the nodes that it reads. */
export function evaluate(node: Row, of: readonly tf.Tensor[], call: PlainCall): tf.Tensor {
  const { pass } = call;
  const [x, width] = [of[0] as tf.Tensor, node.width];
  switch (node.op) {
    case "zeros":
      return tf.zeros([call.samples * call.steps, width]);
    case "input":
      return cut(rowsOf(call, node.input, node.lag), node.start, width);
    case "embed": {
      const [codes, table] = [rowsOf(call, node.input, 0), pass.parameter(node.table)];
      const vectors = node.columns.map((column) => {
        const own = cut(codes, column, 1);
        const found = tf.gather(table, tf.cast(tf.reshape(own, [-1]), "int32"));
        return node.padded ? tf.mul(found, tf.minimum(own, 1)) : found;
      });
      return total(vectors);
    }
    case "columns":
      return cut(x, node.start, width);
    case "concat":
      return tf.concat([...of], 1);
    case "linear": {
      const product = tf.matMul(x, pass.parameter(node.weight));
      return node.bias ? tf.add(product, pass.parameter(node.bias)) : product;
    }
    case "activation":
      return ACTIVATIONS[node.kind](x);
    case "dropout": {
      const factors = call.factors(node);
      return factors ? tf.mul(x, factors) : x;
    }
    case "glu":
      return tf.mul(cut(x, 0, width), tf.sigmoid(cut(x, width, width)));
    case "sum":
      return node.factor === 1 ? total(of) : tf.mul(total(of), node.factor);
    case "mix":
      return total(of.slice(1).map((part, at) => tf.mul(part, cut(x, at, 1))));
    case "norm": {
      const centred = tf.sub(x, tf.mean(x, 1, true));
      const inverse = tf.rsqrt(tf.add(tf.mean(tf.square(centred), 1, true), node.epsilon));
      const scaled = tf.mul(tf.mul(centred, inverse), pass.parameter(node.gain));
      return tf.add(scaled, pass.parameter(node.bias));
    }
    case "resample": {
      const between = tf.matMul(x, interpolation(x.shape[1] ?? 0, width));
      return tf.mul(between, tf.mul(tf.sigmoid(pass.parameter(node.gate)), 2));
    }
    case "softmax":
      return tf.softmax(x);
  }
}
