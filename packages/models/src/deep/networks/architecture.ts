import type * as tf from "@tensorflow/tfjs-core";
import type { Batch } from "../batch.js";
import type { Head } from "../blocks/heads.js";
import type { Tables } from "../blocks/inputs.js";
import type { Selection } from "../blocks/selection.js";
import type { Pass } from "../pass.js";
import type { Weights } from "../weights.js";

export interface Importances {
  readonly variables: readonly string[];
  /** `[samples, steps, variables]`, or without steps for statics. Undefined if there is only one variable. */
  readonly weights: tf.Tensor | undefined;
  /** Whether a short sample's steps come last, not first. */
  readonly paddedFirst?: boolean;
}

export function importancesOf(
  { variables }: Selection,
  weights: tf.Tensor | undefined,
): Importances {
  return { variables: variables.map(({ name }) => name), weights };
}

export interface Forward {
  /** For each target, `[samples, decoder steps, outputs]`, before rescaling. */
  readonly outputs: readonly tf.Tensor[];
  /** When explaining, from a network that selects its variables. */
  readonly importances?: Partial<Record<"static" | "history" | "future", Importances | undefined>>;
  /** When explaining: `[samples, decoder steps, heads, encoder steps + decoder steps]`. */
  readonly attention?: tf.Tensor | undefined;
}

/** How a recursive network learns the targets of the steps that it has passed. Each is scaled, per target. */
export type Feedback =
  /** In training: the true ones, `[samples, decoder steps]`, with NaN where there is none. */
  | { readonly truth: () => readonly Float64Array[] }
  /** Otherwise its own forecasts, `[samples]`, from the outputs of one step. */
  | { readonly forecast: (outputs: readonly tf.Tensor[]) => readonly Float64Array[] };

export interface ForwardOptions {
  readonly feedback: Feedback;
  readonly explain: boolean;
}

/** The wiring of a network. Its weights come with the pass. */
export type Architecture = (pass: Pass, batch: Batch, options: ForwardOptions) => Forward;

/** Where an architecture declares its parameters, and what it must put out. */
export interface Blueprint {
  readonly weights: Weights;
  readonly tables: Tables;
  readonly heads: readonly Head[];
}
