import type * as tf from "@tensorflow/tfjs-core";
import { fuse } from "../ops/fuse.js";
import { type LstmState, lstm } from "../ops/lstm.js";
import { dropout as dropOut, type Row } from "../ops/row.js";
import type { Pass } from "../pass.js";
import { type Scope, uniform } from "../weights.js";

export interface RecurrentOptions {
  readonly layers: number;
  /** Between layers only. */
  readonly dropout: number;
}

/** Runs `[samples, steps, from]` from one state per layer, and gives the states that it ends in. */
export type Recurrent = (
  pass: Pass,
  x: tf.Tensor,
  states: readonly LstmState[],
  lengths: Int32Array,
) => { output: tf.Tensor; states: LstmState[] };

export function stackedLstm(
  scope: Scope,
  from: number,
  width: number,
  options: RecurrentOptions,
): Recurrent {
  const layers = Array.from({ length: options.layers }, (_, layer) => {
    const shape = [(layer === 0 ? from : width) + width + 2, 4 * width];
    return scope.parameter(String(layer), shape, uniform(width ** -0.5));
  });
  const between = fuse(({ x }: { x: Row }) => ({ x: dropOut(x, options.dropout) }));
  return (pass, x, first, lengths) => {
    let output = x;
    const states = layers.map((weights, layer) => {
      const input = layer > 0 && pass.training ? between(pass, { x: output }).x : output;
      const result = lstm(pass, weights, input, first[layer] as LstmState, lengths);
      output = result.output;
      return result.state;
    });
    return { output, states };
  };
}
