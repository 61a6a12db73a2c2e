import { EncoderError } from "./errors.js";

/** The version of the saved form that this package writes and reads. */
export const FORMAT_VERSION = 1;

/** What `toJSON` returns and `loadEncoder` reads. */
export interface SavedEncoder {
  readonly version: 1;
  /** The `name` of the encoder that restores it. */
  readonly name: string;
  /** Any JSON. */
  readonly state: unknown;
}

/**
 * An invertible scaling of numbers. `groups` holds one integer code per value, usually its series.
 * NaN is skipped in fitting and stays NaN.
 */
export interface Encoder {
  readonly name: string;
  fit(values: ArrayLike<number>, groups?: ArrayLike<number>): FittedEncoder;
  /** Rebuilds a fitted encoder from the `state` that its `toJSON` gave. */
  restore(state: unknown, extra?: readonly Extension[]): FittedEncoder;
}

export interface FittedEncoder {
  transform(values: ArrayLike<number>, groups?: ArrayLike<number>): Float64Array;
  inverseTransform(values: ArrayLike<number>, groups?: ArrayLike<number>): Float64Array;
  toJSON(): SavedEncoder;
}

/** A function applied before centring and scaling, with its inverse. */
export interface Transformation {
  /** Saved in place of the functions. */
  readonly name: string;
  /** Returns NaN or an infinity outside its domain. */
  forward(y: number): number;
  inverse(u: number): number;
  /** Maps a network's output to target units. Default `inverse`. */
  output?(u: number): number;
}

/** Code that a saved encoder may need and that only the caller can supply. */
export type Extension = Encoder | Transformation;

export function saved(name: string, state: unknown): SavedEncoder {
  return { version: FORMAT_VERSION, name, state };
}

export function requireSaved(holds: unknown, what: string): asserts holds {
  if (holds) return;
  throw new EncoderError(
    "INVALID_SAVED_ENCODER",
    `The saved encoder is damaged: ${what}. Load an intact copy, or fit it again.`,
  );
}

export function missingPlugin(kind: string, name: string): EncoderError {
  return new EncoderError(
    "MISSING_PLUGIN",
    `The saved encoder needs the ${kind} "${name}", which is not built in. ` +
      "Load the plugin that provides it and pass it to loadEncoder.",
  );
}
