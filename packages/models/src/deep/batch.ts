// What a dataset hands to a network.

/** Values of `steps` steps for each sample. Every part has all columns, in the dataset's order. */
export interface BatchPart {
  readonly steps: number;
  /** `[samples, steps, reals]`, scaled. 0 in padding, and in columns that this part may not see. */
  readonly reals: Float32Array;
  /** `[samples, steps, categoricals]`. Likewise 0. */
  readonly codes: Int32Array;
}

export interface BatchTarget {
  /** `[samples, encoder steps]`, in original units or as class codes. NaN in padding. */
  readonly encoder: Float64Array;
  /** `[samples, decoder steps]`. NaN in padding, and where the target is not known. */
  readonly decoder: Float64Array;
  /** `[samples, 2]`: the centre and the scale. */
  readonly scale: Float64Array;
}

/** Windows side by side. The encoder and the decoder are each padded on the right. */
export interface Batch {
  readonly size: number;
  /** One step, with the static columns. */
  readonly statics: BatchPart;
  /** At least one step, even if every length is 0. */
  readonly encoder: BatchPart;
  /** Only what is known when the forecast is made. */
  readonly decoder: BatchPart;
  readonly encoderLengths: Int32Array;
  readonly decoderLengths: Int32Array;
  readonly targets: readonly BatchTarget[];
  /** `[samples, decoder steps]`. */
  readonly weight: Float64Array | undefined;
  /** Each sample's series. */
  readonly series: Int32Array;
  /** The step of its series, from 0, at which each sample's decoder starts. */
  readonly origins: Int32Array;
}

/** The inputs of a network by role. Plain JSON. */
export interface Variables {
  /** The columns of `BatchPart.reals` and `BatchPart.codes`, in order. */
  readonly xReals: readonly string[];
  readonly xCategoricals: readonly string[];
  readonly staticCategoricals: readonly string[];
  readonly staticReals: readonly string[];
  readonly timeVaryingCategoricalsEncoder: readonly string[];
  readonly timeVaryingRealsEncoder: readonly string[];
  readonly timeVaryingCategoricalsDecoder: readonly string[];
  readonly timeVaryingRealsDecoder: readonly string[];
  /** Variables that stand for several columns of `xCategoricals`, with one vocabulary. */
  readonly categoricalGroups: Readonly<Record<string, readonly string[]>>;
  /** The label of each code, for every categorical variable. Null is the unknown label. */
  readonly embeddingLabels: Readonly<Record<string, readonly (string | number | boolean | null)[]>>;
  /** Variables whose code 0 is a frozen zero vector. */
  readonly embeddingPaddings: readonly string[];
}
