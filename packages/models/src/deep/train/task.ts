import type * as tf from "@tensorflow/tfjs-core";
import type { Pass } from "../pass.js";
import type { Weights } from "../weights.js";
import type { EventLog } from "./tensorboard.js";

/** Pools validation batches. */
export interface Scorer<Batch> {
  add(batch: Batch, pass: Pass): void;
  /** Lower is better for `loss`, and for all that can be monitored. */
  result(): { readonly loss: number } & Readonly<Record<string, number>>;
}

/** What the trainer needs to know of a network and its data. */
export interface Task<Batch> {
  /** Training starts from their values, and leaves the best ones there. */
  readonly weights: Weights;
  /** More to train, such as the weights of tfjs-layers. They stay the caller's to dispose. */
  readonly variables?: readonly tf.Variable[] | undefined;
  /** Describes the data and the network, so that another task's checkpoint is refused. */
  readonly identity?: unknown;
  /** The same for the same epoch, which counts from 0, so that training can resume. */
  training(epoch: number): Iterable<Batch>;
  /** What to minimise. */
  loss(batch: Batch, pass: Pass): tf.Scalar;
  readonly validation?: { batches(): Iterable<Batch>; scorer(): Scorer<Batch> } | undefined;
  /** Words for where in a batch a fault lies, such as the series of a sample. */
  blame?(batch: Batch, cause: string): string | undefined;
  /** What to write for TensorBoard besides the losses. The passes have no dropout. */
  readonly logs?:
    | {
        batch(
          log: EventLog,
          stage: "train" | "validation",
          index: number,
          batch: Batch,
          pass: Pass,
        ): void;
        epoch(log: EventLog, pass: Pass): void;
        end(log: EventLog): Promise<void>;
      }
    | undefined;
}
