import { fuse } from "../ops/fuse.js";
import type { Row } from "../ops/row.js";
import * as row from "../ops/row.js";
import type { Pass } from "../pass.js";
import type { Scope } from "../weights.js";
import { gatedResidual, type Layer, resample } from "./layers.js";

/** One input of a network, once embedded. */
export interface Variable {
  readonly name: string;
  readonly width: number;
  readonly categorical: boolean;
}

export interface SelectionOptions {
  readonly hiddenSize: number;
  readonly dropout: number;
  /** Whether the weights also depend on a context of `hiddenSize`. */
  readonly context?: boolean;
  /** Networks that several selections share, by variable. */
  readonly shared?: ReadonlyMap<string, Layer> | undefined;
}

export interface Selection {
  readonly variables: readonly Variable[];
  /** Projects a context once per sample. Undefined if none is used. */
  readonly project: Layer | undefined;
  /** The weights are undefined if there is nothing to choose between. */
  apply(values: readonly Row[], context?: Row): { output: Row; weights: Row | undefined };
}

export function variableNetwork(
  scope: Scope,
  { width }: Variable,
  options: SelectionOptions,
): Layer {
  const { hiddenSize, dropout } = options;
  const network = gatedResidual(scope, [width, Math.min(width, hiddenSize), hiddenSize], dropout);
  return (x) => network.apply(x);
}

/** Brings each variable to `hiddenSize`, and sums them with learned weights: their importances. */
export function selection(
  scope: Scope,
  variables: readonly Variable[],
  options: SelectionOptions,
): Selection {
  const { hiddenSize, dropout, context, shared } = options;
  const networks = variables.map((variable) => {
    const own = scope.child("variables").child(variable.name);
    return (
      shared?.get(variable.name) ??
      (variable.categorical ? resample(own, hiddenSize) : variableNetwork(own, variable, options))
    );
  });
  const [count, width] = [
    variables.length,
    variables.reduce((total, { width }) => total + width, 0),
  ];
  const sizes = [width, Math.min(hiddenSize, count), count] as const;
  const chooser =
    count > 1
      ? gatedResidual(scope.child("weights"), sizes, dropout, context ? hiddenSize : undefined)
      : undefined;
  return {
    variables,
    project: chooser?.project,
    apply(values, projected) {
      const parts = networks.map((network, at) => network(values[at] as Row));
      if (!chooser) return { output: parts[0] ?? row.zeros(hiddenSize), weights: undefined };
      const weights = row.softmax(chooser.apply(row.concat(values), projected));
      return { output: row.mix(weights, parts), weights };
    },
  };
}

/** The selection as one kernel. Its weights are computed only when explaining. */
export function fusedSelection<From extends object>(
  chosen: Selection,
  embed: (from: From) => Row[],
  finish: (output: Row, from: From) => Row = (output) => output,
) {
  const fused = fuse((from: From & { context: Row | undefined }) => {
    const { output, weights } = chosen.apply(embed(from), from.context);
    return { output: finish(output, from), weights };
  });
  return (pass: Pass, inputs: Parameters<typeof fused>[1], explain: boolean, steps?: number) =>
    fused(pass, inputs, { only: explain ? undefined : ["output"], steps });
}
