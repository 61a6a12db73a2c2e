import { native } from "@foretide/core-native";
import * as tf from "@tensorflow/tfjs-core";
import { constant, runFused } from "../native/fused.js";
import { activeNative } from "../native/storage.js";
import type { Pass } from "../pass.js";
import type { Parameter } from "../weights.js";

/** Each is `[samples, width]`. */
export interface LstmState {
  readonly hidden: tf.Tensor;
  readonly cell: tf.Tensor;
}

export interface LstmResult {
  /** `[samples, steps, width]`; 0 past a sample's length. */
  readonly output: tf.Tensor;
  /** After each sample's own last step. */
  readonly state: LstmState;
}

function plainLstm(
  weights: tf.Tensor,
  x: tf.Tensor,
  first: LstmState,
  lengths: Int32Array,
  hardGates: boolean,
): LstmResult {
  const gate = (z: tf.Tensor): tf.Tensor =>
    hardGates ? tf.clipByValue(tf.add(tf.mul(z, 0.2), 0.5), 0, 1) : tf.sigmoid(z);
  const [matrix, biases] = tf.split(weights, [(weights.shape[0] ?? 0) - 2, 2]) as [
    tf.Tensor,
    tf.Tensor,
  ];
  const bias = tf.sum(biases, 0);
  let { hidden, cell } = first;
  const outputs = tf.unstack(x, 1).map((input, step) => {
    const gates = tf.add(tf.matMul(tf.concat([input, hidden], 1), matrix), bias);
    const [i, f, g, o] = tf.split(gates, 4, 1) as [tf.Tensor, tf.Tensor, tf.Tensor, tf.Tensor];
    const next = tf.add(tf.mul(gate(f), cell), tf.mul(gate(i), tf.tanh(g)));
    const alive = constant(
      Float32Array.from(lengths, (length) => Number(step < length)),
      [lengths.length, 1],
    );
    const [output, ended] = [tf.mul(tf.mul(gate(o), tf.tanh(next)), alive), tf.sub(1, alive)];
    hidden = tf.add(output, tf.mul(hidden, ended));
    cell = tf.add(tf.mul(next, alive), tf.mul(cell, ended));
    return output;
  });
  return { output: tf.stack(outputs, 1), state: { hidden, cell } };
}

/**
 * One LSTM layer over `[samples, steps, inputs]`. The weights are `[inputs + width + 2, 4 * width]`:
 * for the input, for the hidden state, and two biases, each with the gates i, f, g, o.
 * With `hardGates`, the sigmoids are piecewise linear, as they are by default in tfjs-layers.
 */
export function lstm(
  pass: Pass,
  weights: Parameter,
  x: tf.Tensor,
  first: LstmState,
  lengths: Int32Array,
  hardGates = false,
): LstmResult {
  const backend = activeNative();
  if (!backend) return plainLstm(pass.parameter(weights), x, first, lengths, hardGates);
  const [samples = 0, steps = 0, inputWidth = 0] = x.shape;
  const width = (weights.shape[1] ?? 0) / 4;
  const own = (group?: Float32Array): Float32Array =>
    group?.subarray(weights.offset, weights.offset + weights.size) ?? new Float32Array();
  const sizes = { steps, inputWidth, width, hardGates, lengths: Float32Array.from(lengths) };
  const call = (arrays: Float32Array[]): native.LstmCall => ({ ...sizes, weights: own(arrays[3]) });
  const [output, hidden, cell] = runFused(
    backend,
    {
      outputShapes: [[samples, steps, width], first.hidden.shape, first.cell.shape],
      recordSize: samples * native.lstmRecordSize(call([])),
      forward: (team, arrays, results) =>
        native.lstmForward(team, call(arrays), arrays.slice(0, 3), [
          ...results,
          ...arrays.slice(4),
        ]),
      backward(team, arrays, given, gradients) {
        // A constant input has no gradient, but the kernel needs room for one.
        const room = arrays
          .slice(0, 3)
          .map(({ length }, at) =>
            gradients[at]?.length === length ? gradients[at] : new Float32Array(length),
          );
        const results = [...room, own(gradients[3]?.fill(0))];
        native.lstmBackward(team, call(arrays), arrays[4] as Float32Array, given, results);
      },
    },
    [x, first.hidden, first.cell, pass.tensors[weights.group] as tf.Tensor],
  ) as [tf.Tensor, tf.Tensor, tf.Tensor];
  return { output, state: { hidden, cell } };
}
