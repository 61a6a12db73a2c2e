// The gated blocks of Lim et al., "Temporal Fusion Transformers" (2021), as functions of rows.

import type { Row } from "../ops/row.js";
import * as row from "../ops/row.js";
import { filled, type Initializer, normal, type Scope, uniform } from "../weights.js";

export type Layer = (x: Row) => Row;

/** How a layer's weight and bias start, given the widths of its input and output. */
type Start = (from: number, to: number) => [weight: Initializer, bias: Initializer];

const STARTS = {
  plain: (from) => [uniform(from ** -0.5), uniform(from ** -0.5)],
  glorot: (from, to) => [uniform(Math.sqrt(6 / (from + to))), filled(0)],
  he: (from) => [normal(Math.sqrt(2 / from)), filled(0)],
} satisfies Record<string, Start>;

export interface LinearOptions {
  readonly start?: keyof typeof STARTS;
  readonly bias?: boolean;
  /** The output is this many layers side by side, which start as if each stood alone. */
  readonly parts?: number;
}

export function linear(scope: Scope, from: number, to: number, options: LinearOptions = {}): Layer {
  const { start = "glorot", bias = true, parts = 1 } = options;
  const [forWeight, forBias] = STARTS[start](from, to / parts);
  const weight = scope.parameter("weight", [from, to], forWeight);
  const offset = bias ? scope.parameter("bias", [to], forBias) : undefined;
  return (x) => row.affine(x, weight, offset);
}

export function layerNorm(scope: Scope, width: number): Layer {
  const gain = scope.parameter("gain", [width], filled(1));
  const bias = scope.parameter("bias", [width], filled(0));
  return (x) => row.normalize(x, gain, bias, 1e-5);
}

/** LN(GLU(x) + skip). */
export function gate(
  scope: Scope,
  from: number,
  to: number,
  dropout: number,
): (x: Row, skip: Row) => Row {
  const project = linear(scope.child("glu"), from, 2 * to);
  const norm = layerNorm(scope.child("norm"), to);
  return (x, skip) => norm(row.sum([row.glu(project(row.dropout(x, dropout))), skip]));
}

/** Changes a width by interpolation, which needs no matrix. */
export function resample(scope: Scope, to: number): Layer {
  const mask = scope.parameter("mask", [to], filled(0));
  const norm = layerNorm(scope.child("norm"), to);
  return (x) => norm(row.stretch(x, mask));
}

export interface GatedResidual {
  /** `context` is what `project` made, once per sample. */
  apply(x: Row, context?: Row): Row;
  project: Layer | undefined;
}

export function gatedResidual(
  scope: Scope,
  [from, hidden, to]: readonly [number, number, number],
  dropout: number,
  contextWidth?: number,
): GatedResidual {
  const skip = from === to ? undefined : resample(scope.child("skip"), to);
  const first = linear(scope.child("first"), from, hidden, { start: "he" });
  const second = linear(scope.child("second"), hidden, hidden, { start: "he" });
  const gated = gate(scope.child("gate"), hidden, to, dropout);
  return {
    project: contextWidth
      ? linear(scope.child("context"), contextWidth, hidden, { bias: false })
      : undefined,
    apply: (x, context) =>
      gated(second(row.activate("elu", row.sum([first(x), context]))), skip?.(x) ?? x),
  };
}

/** Reads a step and the `kernel - 1` before it, `dilation` apart. It must be given an input. */
export function causalConvolution(
  scope: Scope,
  from: number,
  to: number,
  kernel: number,
  dilation = 1,
): Layer {
  const layer = linear(scope, from * kernel, to);
  return (x) =>
    layer(row.concat(Array.from({ length: kernel }, (_, back) => row.lagged(x, back * dilation))));
}
