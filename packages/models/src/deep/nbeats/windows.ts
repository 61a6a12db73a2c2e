// A batch's target as N-BEATS reads it: each window in units of its own, so that size never matters.

import type { Batch, BatchTarget } from "../batch.js";

export interface WindowShape {
  readonly history: number;
  readonly horizon: number;
  /** At most `history`. */
  readonly season: number;
}

export interface Windows {
  /** `[samples, history]`: seasonal changes, and then the last season about its mean. */
  readonly values: Float32Array;
  /** `[samples, SUMMARIES]`: what the scaling took away, and how full the window is. */
  readonly summaries: Float32Array;
  /** `[samples, horizon]`: the seasonal naive forecast. */
  readonly base: Float64Array;
  /** The mean seasonal change of each window. 0 if it repeats exactly. */
  readonly units: Float64Array;
}

export const SUMMARIES = 3;
/** In units, so that one outlier cannot steer a fit. */
const CLIP = 20;

function clipped(value: number): number {
  return Math.min(Math.max(value, -CLIP), CLIP);
}

export function windowsOf(batch: Batch, { history, horizon, season }: WindowShape): Windows {
  const { size, encoder, encoderLengths } = batch;
  const all = (batch.targets[0] as BatchTarget).encoder;
  const [values, summaries] = [
    new Float32Array(size * history),
    new Float32Array(size * SUMMARIES),
  ];
  const [base, units] = [new Float64Array(size * horizon), new Float64Array(size)];
  for (let sample = 0; sample < size; sample++) {
    const length = encoderLengths[sample] as number;
    const end = sample * encoder.steps + length;
    const back = (steps: number): number => all[end - steps] as number;
    const lag = length > season ? season : 1;
    let [unit, level, spread] = [0, 0, 0];
    for (let at = 1; at + lag <= length; at++)
      unit += Math.abs(back(at) - back(at + lag)) / (length - lag);
    const period = length >= season ? season : 1;
    for (let step = 0; step < horizon; step++)
      base[sample * horizon + step] = back(period - (step % period));
    if (!(unit > 0)) continue;
    units[sample] = unit;

    const latest = Math.min(season, length);
    for (let at = 1; at <= latest; at++) level += back(at) / latest;
    for (let at = 1; at <= latest; at++) spread += Math.abs(back(at) - level) / latest;
    // A strong pattern would drown the changes beside it.
    const [patternUnit, last] = [Math.max(unit, spread / 2), (sample + 1) * history];
    for (let at = 1; at <= latest; at++)
      values[last - at] = clipped((back(at) - level) / patternUnit);
    for (let at = 1; at + season <= length; at++)
      values[last - season - at] = clipped((back(at) - back(at + season)) / unit);
    summaries[sample * SUMMARIES] = Math.asinh(level / unit) / 2;
    summaries[sample * SUMMARIES + 1] = Math.log1p(spread / unit);
    summaries[sample * SUMMARIES + 2] = 1 - length / history;
  }
  return { values, summaries, base, units };
}

/** `[samples, horizon]` each. The weight is 0 where there is nothing to learn. */
export function targetsOf(
  { size, decoder, targets, weight }: Batch,
  { base, units }: Windows,
): { scaled: Float32Array; weights: Float32Array } {
  const [actual, horizon] = [(targets[0] as BatchTarget).decoder, base.length / size];
  const [scaled, weights] = [new Float32Array(base.length), new Float32Array(base.length)];
  for (let sample = 0; sample < size; sample++) {
    const unit = units[sample] as number;
    for (let step = 0; unit > 0 && step < decoder.steps; step++) {
      const [from, to] = [sample * decoder.steps + step, sample * horizon + step];
      const change = (actual[from] as number) - (base[to] as number);
      if (Number.isNaN(change)) continue;
      scaled[to] = clipped(change / unit);
      weights[to] = weight ? (weight[from] as number) : 1;
    }
  }
  return { scaled, weights };
}
