// tfjs-layers multiplies in JavaScript, and runs an LSTM as dozens of small operations per step.
// The usual forms of its two commonest layers are put on the fast kernels instead.

import * as tf from "@tensorflow/tfjs-core";
import * as tfl from "@tensorflow/tfjs-layers";
import { lstm } from "../deep/ops/lstm.js";
import { Pass } from "../deep/pass.js";
import { filled, Weights } from "../deep/weights.js";

export type LayerCall = (x: tf.Tensor, training: boolean) => tf.Tensor;

const GATES = ["sigmoid", "hardSigmoid"];

function denseCall(
  layer: tfl.layers.Layer,
  { activation }: tf.serialization.ConfigDict,
): LayerCall {
  const activate = tfl.layers.activation({ activation: activation as "linear" });
  return (x) => {
    const [samples = 0, steps = 0] = x.shape;
    const [kernel, bias] = layer.weights.map((weight) => weight.read());
    const product = tf.matMul(tf.reshape(x, [samples * steps, -1]), kernel as tf.Tensor);
    const sum = bias ? tf.add(product, bias) : product;
    return activate.apply(tf.reshape(sum, [samples, steps, -1])) as tf.Tensor;
  };
}

function lstmCall(layer: tfl.layers.Layer, config: tf.serialization.ConfigDict): LayerCall {
  const [units, rate] = [Number(config.units), Number(config.dropout)];
  return (x, training) => {
    const [samples = 0, steps = 0, from = 0] = x.shape;
    const weights = new Weights();
    const parameter = weights
      .scope("lstm")
      .parameter("all", [from + units + 2, 4 * units], filled(0));
    // The kernel's layout is the layer's own three weights, and then a second bias.
    const parts = layer.weights.map((weight) => tf.reshape(weight.read(), [-1]));
    const pass = new Pass(weights, [tf.concat([...parts, tf.zeros([4 * units])])]);
    const input = training && rate > 0 ? tf.dropout(x, rate, [samples, 1, from]) : x;
    const zeros = tf.zeros([samples, units]);
    const lengths = new Int32Array(samples).fill(steps);
    const hardGates = config.recurrentActivation === "hardSigmoid";
    return lstm(pass, parameter, input, { hidden: zeros, cell: zeros }, lengths, hardGates).output;
  };
}

/** What a layer that has been built computes, in the fastest way that gives the same. */
export function layerCall(layer: tfl.layers.Layer): LayerCall {
  const [kind, config] = [layer.getClassName(), layer.getConfig()];
  if (kind === "Dense") return denseCall(layer, config);
  const isUsual =
    config.activation === "tanh" &&
    GATES.includes(String(config.recurrentActivation)) &&
    config.useBias &&
    !(config.recurrentDropout || config.goBackwards);
  if (kind === "LSTM" && isUsual) return lstmCall(layer, config);
  return (x, training) => layer.apply(x, { training }) as tf.Tensor;
}
