// Bags of tokens as the mean of their embeddings.

import type { EventBatch } from "@foretide/preprocess/events";
import type * as tf from "@tensorflow/tfjs-core";
import { constant } from "../deep/native/fused.js";
import { fuse } from "../deep/ops/fuse.js";
import { embed, mix, type Row } from "../deep/ops/row.js";
import type { Pass } from "../deep/pass.js";
import { randomFrom } from "../deep/random.js";
import { normal, type Scope } from "../deep/weights.js";

/** Every bag of a batch is padded to the largest, so a larger one is thinned evenly to this. */
const MAX_TOKENS = 512;
/** The share of tokens that training hides, so that the slot of unknown ones is learned too. */
const HIDDEN_SHARE = 0.05;
const UNKNOWN = 0;

type Bags = EventBatch["bags"][number];

/** Gives `[samples, steps, width]`, which is 0 where no token has been seen. */
export type BagEmbedding = (pass: Pass, bags: Bags, shape: readonly [number, number]) => tf.Tensor;

export function bagEmbedding(scope: Scope, tokenCount: number, width: number): BagEmbedding {
  // Row 0 is padding, and token t has row t + 1.
  const draw = normal(0.1);
  const table = scope.parameter("table", [tokenCount + 1, width], (random, index) =>
    index < width ? 0 : draw(random, index),
  );
  const average = fuse(({ codes, weight }: { codes: Row; weight: Row }) => ({
    mean: mix(weight, [embed(codes, [...Array(codes.width).keys()], table, true)]),
  }));
  return (pass, { offsets, tokens }, shape) => {
    const sizes = offsets.subarray(1).map((end, at) => end - (offsets[at] ?? 0));
    // A power of two, so that few programs are compiled.
    const largest = sizes.reduce((a, b) => Math.max(a, b), 1);
    const room = Math.min(MAX_TOKENS, 2 ** Math.ceil(Math.log2(largest)));
    const seed = pass.nextSeed();
    const random = seed === undefined ? () => 1 : randomFrom(seed);
    const [codes, weight] = [new Float32Array(sizes.length * room), new Float32Array(sizes.length)];
    for (const [at, size] of sizes.entries()) {
      const kept = Math.min(size, room);
      weight[at] = 1 / Math.max(kept, 1);
      for (let place = 0; place < kept; place++) {
        const token = tokens[(offsets[at] ?? 0) + Math.floor((place * size) / kept)] ?? UNKNOWN;
        codes[at * room + place] = 1 + (random() < HIDDEN_SHARE ? UNKNOWN : token);
      }
    }
    return average(pass, {
      codes: constant(codes, [...shape, room]),
      weight: constant(weight, [...shape, 1]),
    }).mean;
  };
}
