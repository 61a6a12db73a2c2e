import { MAE, RMSE } from "@foretide/metrics";
import type { Partition } from "@foretide/preprocess/events";
import { PARTITIONS } from "@foretide/preprocess/internal";
import type { Heads } from "./heads.js";

export interface Errors {
  readonly mae: number;
  readonly rmse: number;
}

/** Both sides are judged at the same points: those with a label, and a last value to carry. */
export interface EventScore {
  readonly partition: Partition;
  readonly label: string;
  readonly offset: number;
  readonly points: number;
  readonly model: Errors;
  readonly lastValue: Errors;
}

/** `predicted` is `[windows, labels, offsets]`. What has no points has no score. */
export function scoreAll({ sequences, last }: Heads, predicted: Float64Array): EventScore[] {
  const { windows, encoding } = sequences;
  const outputs = encoding.labels.flatMap(({ feature }, at) =>
    encoding.offsets.map((offset) => ({ label: feature, offset, carried: last[at] ?? [] })),
  );
  return PARTITIONS.flatMap((partition) => {
    const entities = windows.entities(partition);
    return outputs.flatMap(({ label, offset, carried }, output) => {
      const { values } = windows.feature(label);
      const origins: number[] = [];
      for (const entity of entities) {
        const end = (windows.offsets[entity + 1] ?? 0) - offset;
        for (let at = windows.offsets[entity] ?? 0; at < end; at++)
          if (!Number.isNaN(carried[at]) && !Number.isNaN(values[at + offset])) origins.push(at);
      }
      if (origins.length === 0) return [];
      const actual = Float64Array.from(origins, (at) => values[at + offset] ?? NaN);
      const errors = (guess: (origin: number) => number | undefined): Errors => {
        const guesses = Float64Array.from(origins, (at) => guess(at) ?? NaN);
        return { mae: new MAE().score(guesses, actual), rmse: new RMSE().score(guesses, actual) };
      };
      const model = errors((at) => predicted[at * outputs.length + output]);
      const lastValue = errors((at) => carried[at]);
      return [{ partition, label, offset, points: origins.length, model, lastValue }];
    });
  });
}
