// A batch's covariates as plain columns: one for a number, and a flag for each label of a category.

import type { Batch, BatchPart } from "../batch.js";
import type { TimeSeriesDataset } from "../dataset/dataset.js";
import type { WindowShape, Windows } from "./windows.js";

export interface Covariate {
  readonly variable: string;
  readonly role: "static" | "history" | "future";
  /** Its place among a batch's reals or, if it has `labels`, codes. */
  readonly place: number;
  /** How many labels get a flag. The unknown one sets none. */
  readonly labels: number | null;
}

export interface CovariateColumns {
  /** `[samples, width]`: the static ones, and the last value of the past ones against their mean. */
  readonly context: Float32Array;
  /** `[samples, horizon, width]`: each known one, its base, its mean, and its likely effect. */
  readonly ahead: Float32Array;
}

/** More labels than this are like ids, which a network learns by heart. */
const MAX_LABELS = 32;
const VIEWS = 4;

/** Those that it reads, and the names of the others. */
export function covariatesOf({ variables, targets }: TimeSeriesDataset): {
  used: Covariate[];
  unused: string[];
} {
  const { xReals, xCategoricals, embeddingLabels } = variables;
  const statics = [...variables.staticReals, ...variables.staticCategoricals];
  const known = [...variables.timeVaryingRealsDecoder, ...variables.timeVaryingCategoricalsDecoder];
  const describe = (variable: string, place: number, labels: number | null): Covariate => ({
    variable,
    role: statics.includes(variable) ? "static" : known.includes(variable) ? "future" : "history",
    place,
    labels,
  });
  const all = [
    ...xReals.map((name, place) => describe(name, place, null)),
    ...xCategoricals.map((name, place) =>
      describe(name, place, (embeddingLabels[name]?.length ?? 1) - 1),
    ),
  ].filter(({ variable }) => variable !== targets[0]?.input);
  const fits = ({ labels }: Covariate): boolean => (labels ?? 0) <= MAX_LABELS;
  return {
    used: all.filter(fits),
    unused: all.filter((one) => !fits(one)).map(({ variable }) => variable),
  };
}

export function widthsOf(covariates: readonly Covariate[]): Record<keyof CovariateColumns, number> {
  const widths = { context: 0, ahead: 0 };
  for (const { role, labels } of covariates) {
    if (role === "future") widths.ahead += VIEWS * (labels ?? 1);
    else widths.context += labels ?? 1;
  }
  return widths;
}

/** One covariate in one part of a batch. */
function readerOf(part: BatchPart, size: number, { place, labels }: Covariate) {
  const values = labels === null ? part.reals : part.codes;
  const width = values.length / (size * part.steps);
  const read = (sample: number, step: number): number =>
    values[(sample * part.steps + step) * width + place] as number;
  /** Adds `share` of a value to the columns from `at`. */
  const add = (into: Float32Array, at: number, value: number, share = 1): void => {
    if (labels === null) (into[at] as number) += share * value;
    else if (value > 0) (into[at + value - 1] as number) += share;
  };
  return { read, add };
}

function fillContext(into: Float32Array, first: number, batch: Batch, covariate: Covariate): void {
  const [{ size, encoderLengths }, isStatic] = [batch, covariate.role === "static"];
  const { read, add } = readerOf(isStatic ? batch.statics : batch.encoder, size, covariate);
  for (let sample = 0; sample < size; sample++) {
    const at = (sample * into.length) / size + first;
    const length = isStatic ? 1 : (encoderLengths[sample] as number);
    add(into, at, read(sample, length - 1));
    for (let step = 0; !isStatic && step < length; step++)
      add(into, at, read(sample, step), -1 / length);
  }
}

/**
 * Each window has a unit of its own, so an effect's size in it cannot be learned once for all. The
 * window tells it: the ridge slope of the target's seasonal changes on the covariate's.
 */
function fillAhead(
  into: Float32Array,
  first: number,
  batch: Batch,
  covariate: Covariate,
  { values }: Windows,
  { history, horizon, season }: WindowShape,
): void {
  const [{ size }, width] = [batch, covariate.labels ?? 1];
  const { read, add } = readerOf(batch.encoder, size, covariate);
  const future = readerOf(batch.decoder, size, covariate);
  const sums = new Float32Array(3 * width);
  const [means, products, squares] = [0, width, 2 * width];
  for (let sample = 0; sample < size; sample++) {
    const length = batch.encoderLengths[sample] as number;
    sums.fill(0);
    for (let step = 0; step < length; step++) {
      const now = read(sample, step);
      add(sums, means, now, 1 / length);
      const then = step < season ? now : read(sample, step - season);
      if (now === then) continue;
      const change = values[(sample + 1) * history - season - length + step] as number;
      add(sums, products, now, change);
      add(sums, products, then, -change);
      if (covariate.labels === null) add(sums, squares, (now - then) ** 2);
      else for (const label of [now, then]) add(sums, squares, label);
    }
    const period = length >= season ? season : 1;
    for (let step = 0; step < (batch.decoderLengths[sample] as number); step++) {
      const at = ((sample * horizon + step) * into.length) / (size * horizon) + first;
      add(into, at, future.read(sample, step));
      add(into, at + width, read(sample, length - period + (step % period)));
      for (let own = 0; own < width; own++) {
        const slope = (sums[products + own] as number) / ((sums[squares + own] as number) + 1);
        const change = (into[at + own] as number) - (into[at + width + own] as number);
        into[at + 2 * width + own] = sums[means + own] as number;
        into[at + 3 * width + own] = slope * change;
      }
    }
  }
}

/** The columns of `blank` stay 0: a number at its mean, a label unknown. */
export function columnsOf(
  batch: Batch,
  windows: Windows,
  design: WindowShape & { readonly covariates: readonly Covariate[] },
  blank?: Covariate,
): CovariateColumns {
  const widths = widthsOf(design.covariates);
  const context = new Float32Array(batch.size * widths.context);
  const ahead = new Float32Array(batch.size * design.horizon * widths.ahead);
  for (const [at, covariate] of design.covariates.entries()) {
    if (covariate === blank) continue;
    const before = widthsOf(design.covariates.slice(0, at));
    if (covariate.role !== "future") fillContext(context, before.context, batch, covariate);
    else fillAhead(ahead, before.ahead, batch, covariate, windows, design);
  }
  return { context, ahead };
}
