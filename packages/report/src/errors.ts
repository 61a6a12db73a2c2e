type Code = "BAD_FILE" | "BAD_OPTION" | "DUPLICATE_ROWS" | "EMPTY_INPUT" | "UNKNOWN_COLUMN";

/** Has the name and codes of the other packages' error, which this one cannot load. */
export function refusal(code: Code, message: string): Error {
  return Object.assign(new Error(message), { name: "ForetideError", code });
}

/** The first few of some users' names, quoted, for a message. */
export function someOf(names: readonly (string | number)[], limit = 5): string {
  const shown = names.slice(0, limit).map((name) => JSON.stringify(String(name).slice(0, 60)));
  return shown.join(", ") + (names.length > limit ? ` and ${names.length - limit} more` : "");
}
