import { requireSaved, type SavedEncoder, saved } from "./encoder.js";
import { EncoderError, rejectUnknownOptions, show } from "./errors.js";
import type { TargetScale } from "./estimate.js";
import { compareLabels, isLabel, type Label, type Labels, labelAt } from "./labels.js";

export interface NaNLabelEncoderOptions {
  /** Reserves code 0 for missing and unknown labels, which are otherwise errors. Default false. */
  readonly addNan?: boolean | undefined;
  /** Whether `encode` words a warning about unknown labels. Default true. */
  readonly warn?: boolean | undefined;
}

export interface EncodedLabels {
  readonly codes: Int32Array;
  /** The distinct labels that were not fitted and got code 0. Missing ones are not listed. */
  readonly unknown: readonly Label[];
  readonly warning: string | undefined;
}

function refuse(label: Label | null, row: number): EncoderError {
  const found = label === null ? "a missing label" : `the unknown label ${show(label)}`;
  return new EncoderError(
    "UNKNOWN_LABEL",
    `NaNLabelEncoder: row ${row} has ${found}. Set addNan: true to give such rows code 0.`,
    row,
  );
}

/** Gives labels codes from 0, in sorted order. */
export class NaNLabelEncoder {
  readonly name = "NaNLabelEncoder";
  readonly addNan: boolean;
  readonly warn: boolean;

  constructor(options: NaNLabelEncoderOptions = {}) {
    rejectUnknownOptions(this.name, options, ["addNan", "warn"]);
    this.addNan = Boolean(options.addNan);
    this.warn = Boolean(options.warn ?? true);
  }

  fit(labels: Labels): FittedLabelEncoder {
    return new FittedLabelEncoder(this, this.addNan ? [null] : []).fit(labels);
  }

  /** The saved options apply, not those of this instance. */
  restore(state: unknown): FittedLabelEncoder {
    const { addNan, warn, classes } = (state ?? {}) as NaNLabelEncoderOptions & {
      classes?: unknown;
    };
    requireSaved(
      Array.isArray(classes) &&
        new Set(classes).size === classes.length &&
        (!addNan || classes[0] === null) &&
        classes.slice(addNan ? 1 : 0).every(isLabel),
      `${this.name} lacks a list of distinct classes`,
    );
    return new FittedLabelEncoder(new NaNLabelEncoder({ addNan, warn }), [...classes]);
  }
}

export class FittedLabelEncoder {
  readonly encoder: NaNLabelEncoder;
  /** The label of each code. With `addNan`, the first is null. */
  readonly classes: readonly (Label | null)[];
  /** @internal */
  private readonly codeOf: ReadonlyMap<Label | null, number>;

  /** @internal */
  constructor(encoder: NaNLabelEncoder, classes: readonly (Label | null)[]) {
    this.encoder = encoder;
    this.classes = classes;
    this.codeOf = new Map(classes.map((label, code) => [label, code]));
  }

  /** A new encoder that keeps these codes and appends new labels, or with `overwrite` starts over. */
  fit(labels: Labels, options: { readonly overwrite?: boolean } = {}): FittedLabelEncoder {
    if (options.overwrite) return this.encoder.fit(labels);
    const fresh = new Set<Label>();
    for (let row = 0; row < labels.length; row++) {
      const label = labelAt(labels, row);
      if (this.codeOf.has(label)) continue;
      if (label === null) throw refuse(label, row);
      fresh.add(label);
    }
    return new FittedLabelEncoder(this.encoder, [
      ...this.classes,
      ...[...fresh].sort(compareLabels),
    ]);
  }

  /** `transform`, with an account of the labels it did not know. */
  encode(labels: Labels): EncodedLabels {
    const codes = new Int32Array(labels.length);
    const unknown = new Set<Label>();
    for (let row = 0; row < labels.length; row++) {
      const label = labelAt(labels, row);
      const code = this.codeOf.get(label);
      if (code !== undefined) codes[row] = code;
      else if (label !== null && this.encoder.addNan) unknown.add(label);
      else throw refuse(label, row);
    }
    const [example] = unknown;
    const noun = unknown.size === 1 ? "label" : "labels";
    const warning = `Found ${unknown.size} unknown ${noun}, such as ${show(example)}, and used code 0.`;
    const warns = this.encoder.warn && unknown.size > 0;
    return { codes, unknown: [...unknown], warning: warns ? warning : undefined };
  }

  transform(labels: Labels): Int32Array {
    return this.encode(labels).codes;
  }

  inverseTransform(codes: ArrayLike<number>): (Label | null)[] {
    return Array.from(codes, (code, row) => {
      const label = Number.isInteger(code) ? this.classes[code] : undefined;
      if (label !== undefined) return label;
      throw new EncoderError(
        "UNKNOWN_LABEL",
        `NaNLabelEncoder: row ${row} has the code ${code}, but the codes run from 0 to ` +
          `${this.classes.length - 1}. Decode with the encoder that made them.`,
        row,
      );
    });
  }

  /** As a target encoder it leaves a network's logits as they are. */
  decode(outputs: ArrayLike<number>): Float64Array {
    return Float64Array.from(outputs);
  }

  /** Classes have no scale. */
  parameters(): TargetScale {
    return { center: 0, scale: 0 };
  }

  toJSON(): SavedEncoder {
    const { name, addNan, warn } = this.encoder;
    return saved(name, { addNan, warn, classes: this.classes });
  }
}
