export type MetricErrorCode =
  | "INVALID_EXPRESSION"
  | "INVALID_INPUT"
  | "INVALID_OPTION"
  | "MISSING_HISTORY"
  | "NON_FINITE"
  | "SHAPE_MISMATCH"
  | "UNDEFINED_SCORE"
  | "UNKNOWN_METRIC"
  | "UNSUITABLE_NORMALIZER"
  | "UNSUPPORTED";

/** Recognise it by `name`: `instanceof` fails when a plugin has its own copy of this package. */
export class MetricError extends Error {
  override readonly name = "MetricError";

  constructor(
    readonly code: MetricErrorCode,
    message: string,
  ) {
    super(message);
  }
}
