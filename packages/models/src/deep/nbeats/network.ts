// The generic N-BEATS of Oreshkin et al. (2020), with a small head for the columns known ahead.

import * as tf from "@tensorflow/tfjs-core";
import { type Layer, linear } from "../blocks/layers.js";
import { constant } from "../native/fused.js";
import { fuse } from "../ops/fuse.js";
import type { Row } from "../ops/row.js";
import * as row from "../ops/row.js";
import type { Pass } from "../pass.js";
import { filled, type Scope, Weights } from "../weights.js";
import { type Covariate, type CovariateColumns, widthsOf } from "./covariates.js";
import { SUMMARIES, type WindowShape, type Windows } from "./windows.js";

export interface Design extends WindowShape {
  readonly blocks: number;
  readonly layers: number;
  readonly hiddenSize: number;
  readonly covariates: readonly Covariate[];
}

export interface Nbeats {
  readonly weights: Weights;
  /** `[samples, horizon]`: the distance from each window's base, in its unit. */
  forward(pass: Pass, windows: Windows, columns: CovariateColumns): tf.Tensor;
}

const HEAD_WIDTH = 16;

function hidden(scope: Scope, from: number, width: number, count: number): Layer {
  const layers = Array.from({ length: count }, (_, at) =>
    linear(scope.child(at), at === 0 ? from : width, width, { start: "plain" }),
  );
  return (x) => layers.reduce((value, layer) => row.activate("relu", layer(value)), x);
}

/** It starts at 0, so an untrained network gives the seasonal naive forecast. */
function output(scope: Scope, from: number, to: number): Layer {
  const weight = scope.parameter("weight", [from, to], filled(0));
  return (x) => row.affine(x, weight);
}

function stackOf(weights: Weights, design: Design, contextWidth: number) {
  const { history, horizon, hiddenSize } = design;
  const blocks = Array.from({ length: design.blocks }, (_, at) => {
    const scope = weights.scope("blocks").child(at);
    const from = history + SUMMARIES + contextWidth;
    return {
      read: hidden(scope.child("hidden"), from, hiddenSize, design.layers),
      forecast: output(scope.child("forecast"), hiddenSize, horizon),
      backcast:
        at + 1 < design.blocks ? output(scope.child("backcast"), hiddenSize, history) : undefined,
    };
  });
  return fuse((inputs: { values: Row; summaries: Row; context: Row | undefined }) => {
    const beside = inputs.context ? [inputs.summaries, inputs.context] : [inputs.summaries];
    let rest = inputs.values;
    const parts = blocks.map(({ read, forecast, backcast }) => {
      const state = read(row.concat([rest, ...beside]));
      // The next block reads what this one has not explained. The sign is left to the weights.
      rest = row.sum([rest, backcast?.(state)]);
      return forecast(state);
    });
    return { forecast: row.sum(parts) };
  });
}

/** The same for every step, so that an effect seen at one step ahead is known at all. */
function headOf(weights: Weights, width: number) {
  const scope = weights.scope("known");
  const read = hidden(scope.child("hidden"), width + SUMMARIES, HEAD_WIDTH, 1);
  const effect = output(scope.child("effect"), HEAD_WIDTH + width, 1);
  return fuse(({ ahead, summaries }: { ahead: Row; summaries: Row }) => ({
    effect: effect(row.concat([read(row.concat([ahead, summaries])), ahead])),
  }));
}

export function nbeatsOf(design: Design): Nbeats {
  const { history, horizon } = design;
  const [weights, widths] = [new Weights(), widthsOf(design.covariates)];
  const stack = stackOf(weights, design, widths.context);
  const head = widths.ahead > 0 ? headOf(weights, widths.ahead) : undefined;
  return {
    weights,
    forward(pass, windows, columns) {
      const size = windows.units.length;
      const summaries = constant(windows.summaries, [size, SUMMARIES]);
      const { forecast } = stack(pass, {
        values: constant(windows.values, [size, history]),
        summaries,
        context: widths.context > 0 ? constant(columns.context, [size, widths.context]) : undefined,
      });
      if (!head) return forecast;
      const ahead = constant(columns.ahead, [size, horizon, widths.ahead]);
      return tf.add(forecast, tf.reshape(head(pass, { ahead, summaries }).effect, [size, horizon]));
    },
  };
}
