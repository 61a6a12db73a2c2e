import { isList, type NumberArray, showShape, toFlat } from "./arrays.js";
import { MetricError } from "./errors.js";

function splitRows(label: string, history: NumberArray, samples: number): Float64Array[] {
  if (Array.isArray(history) && isList(history[0])) {
    return history.map((row) => (row instanceof Float64Array ? row : toFlat(label, row).data));
  }
  const { data, shape } = toFlat(label, history);
  if (shape.length === 1) return new Array<Float64Array>(samples).fill(data);
  if (shape.length > 2) {
    throw new MetricError(
      "SHAPE_MISMATCH",
      `${label} is ${showShape(shape)}. It must be [samples, steps] or one list for all samples.`,
    );
  }
  const [rows = 0, steps = 0] = shape;
  return Array.from({ length: rows }, (_, row) => data.subarray(row * steps, (row + 1) * steps));
}

/** Checks that there is one length per sample, each within `limit(sample)`. */
export function checkLengths(
  label: string,
  lengths: ArrayLike<number>,
  samples: number,
  limit: (sample: number) => number,
): void {
  if (lengths.length !== samples) {
    throw new MetricError(
      "SHAPE_MISMATCH",
      `${label} has ${lengths.length} entries for ${samples} samples. Give one per sample.`,
    );
  }
  for (let sample = 0; sample < samples; sample++) {
    const length = lengths[sample] as number;
    if (!Number.isInteger(length) || length < 0 || length > limit(sample)) {
      throw new MetricError(
        "INVALID_INPUT",
        `${label}[${sample}] is ${length}. It must be a whole number from 0 to ${limit(sample)}.`,
      );
    }
  }
}

/** One unpadded history per sample. Float64Arrays are viewed in place. */
export function readHistory(
  name: string,
  history: NumberArray,
  lengths: ArrayLike<number> | undefined,
  samples: number,
): Float64Array[] {
  const rows = splitRows(`${name}: history`, history, samples);
  if (rows.length !== samples) {
    throw new MetricError(
      "SHAPE_MISMATCH",
      `${name}: history has ${rows.length} rows for ${samples} samples. Give one per sample.`,
    );
  }
  if (!lengths) return rows;
  checkLengths(`${name}: historyLengths`, lengths, samples, (row) => rows[row]?.length ?? 0);
  return rows.map((row, sample) => row.subarray(0, lengths[sample]));
}
