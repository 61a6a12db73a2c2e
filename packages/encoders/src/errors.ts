export type EncoderErrorCode =
  | "INVALID_INPUT"
  | "INVALID_OPTION"
  | "INVALID_SAVED_ENCODER"
  | "INVALID_SCALE"
  | "MISSING_PLUGIN"
  | "OUT_OF_DOMAIN"
  | "SHAPE_MISMATCH"
  | "UNKNOWN_ENCODER"
  | "UNKNOWN_LABEL";

/** Recognise it by `name`: `instanceof` fails when a plugin has its own copy of this package. */
export class EncoderError extends Error {
  override readonly name = "EncoderError";

  constructor(
    readonly code: EncoderErrorCode,
    message: string,
    /** The index of the value at fault, where there is one. */
    readonly row?: number,
  ) {
    super(message);
  }
}

export function show(value: unknown): string {
  return typeof value === "string" || typeof value === "object"
    ? JSON.stringify(value)
    : String(value);
}

export function requireOption(holds: boolean, owner: string, requirement: string): asserts holds {
  if (!holds) throw new EncoderError("INVALID_OPTION", `${owner}: ${requirement}.`);
}

/** A misspelt option would otherwise be ignored and leave its default in force. */
export function rejectUnknownOptions(
  owner: string,
  options: object,
  known: readonly string[],
): void {
  const stray = Object.keys(options).find((option) => !known.includes(option));
  requireOption(!stray, owner, `there is no option "${stray}". Use ${known.join(", ")}`);
}
