import * as tf from "@tensorflow/tfjs-core";
import type { Batch } from "./batch.js";
import { constant } from "./native/fused.js";
import type { NetworkSettings } from "./networks/options.js";
import { realSteps } from "./ops/attention.js";

/** In standard deviations. A difference needs no second derivative, which the kernels lack. */
const NUDGE = 0.1;

function nudged(batch: Batch, column: number, width: number): Batch {
  const reals = batch.decoder.reals.slice();
  for (let at = column; at < reals.length; at += width) (reals[at] as number) += NUDGE;
  return { ...batch, decoder: { ...batch.decoder, reals } };
}

/**
 * The loss plus |loss|·10v², where v is the mean slope in the wrong direction. `respond` gives the
 * sum of a batch's rescaled outputs, `[samples, steps]`, and `base` is that of this batch.
 */
export function withMonotonePenalty(
  loss: tf.Scalar,
  batch: Batch,
  { monotoneConstraints, xReals }: NetworkSettings,
  base: tf.Tensor,
  respond: (batch: Batch) => tf.Tensor,
): tf.Scalar {
  const constraints = Object.entries(monotoneConstraints);
  const real = constant(realSteps([batch.decoderLengths, batch.decoder.steps]), base.shape);
  const violations = constraints.map(([name, weight]) => {
    const change = tf.sub(respond(nudged(batch, xReals.indexOf(name), xReals.length)), base);
    return tf.sum(tf.mul(tf.relu(tf.mul(change, -weight / NUDGE)), real));
  });
  const cells =
    batch.decoderLengths.reduce((total, length) => total + length, 0) * constraints.length;
  const v = tf.div(tf.addN(violations), cells);
  return tf.add(loss, tf.mul(tf.abs(loss), tf.mul(tf.square(v), 10)));
}
