// Which sequences go into which batch. Those of like length go together, to spare padding.

import type { EventWindows, Stretch } from "@foretide/preprocess/events";
import type { Random } from "../deep/random.js";

/** Lengths are matched within this many batches, so that batches still differ between epochs. */
const POOL = 16;
/** Windows in a batch that is only predicted, unless one sequence has more. */
const PREDICTED_WINDOWS = 8192;

const lengthOf = ({ from, to }: Stretch): number => to - from;
const longestFirst = (a: Stretch, b: Stretch): number => lengthOf(b) - lengthOf(a);

/** The entities' sequences, each in near-equal pieces of at most `maxSteps`. */
export function cut(
  windows: EventWindows,
  entities: readonly number[],
  maxSteps = Number.MAX_SAFE_INTEGER,
): Stretch[] {
  return entities.flatMap((entity) => {
    const length = windows.length(entity);
    const pieces = Math.ceil(length / maxSteps);
    const edge = (piece: number): number => Math.floor((piece * length) / pieces);
    return Array.from({ length: pieces }, (_, at) => ({
      entity,
      from: edge(at),
      to: edge(at + 1),
    }));
  });
}

function shuffled<T>(items: readonly T[], random: Random): T[] {
  const keyed = items.map((item) => ({ item, key: random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}

export function trainingBatches(
  stretches: readonly Stretch[],
  size: number,
  random: Random,
): Stretch[][] {
  const pools = chunks(shuffled(stretches, random), POOL * size);
  return shuffled(
    pools.flatMap((pool) => chunks(pool.sort(longestFirst), size)),
    random,
  );
}

export function predictionBatches(stretches: readonly Stretch[]): Stretch[][] {
  const batches: Stretch[][] = [];
  let room = 0;
  for (const stretch of stretches.toSorted(longestFirst)) {
    if (room < 1) {
      batches.push([]);
      room = PREDICTED_WINDOWS / lengthOf(stretch);
    }
    batches.at(-1)?.push(stretch);
    room--;
  }
  return batches;
}
