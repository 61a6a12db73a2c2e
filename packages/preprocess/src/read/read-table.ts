import { constants } from "node:buffer";
import { fileURLToPath } from "node:url";
import { ForetideError, native, type RunOptions, runNative } from "@foretide/core-native";
import { z } from "zod";
import { readBytes } from "../files.js";
import { checkOptions, runOptions } from "../options.js";
import type { Column } from "../table/column.js";
import { Table } from "../table/table.js";

export interface ReadOptions extends RunOptions {
  /** Columns to keep as typed even if they look like numbers, such as the ids `1.10` and `1.1`. */
  readonly text?: readonly string[] | undefined;
  /** Default: found among comma, semicolon, tab and pipe. */
  readonly delimiter?: string | undefined;
  /** The decimal mark. Default: found from the numbers. */
  readonly decimal?: "." | "," | undefined;
  /** Such as "windows-1250". Default: UTF-8 or UTF-16, or else a guess, with a warning. */
  readonly encoding?: string | undefined;
}

export const readOptions = z.strictObject({
  text: z.array(z.string()).optional(),
  delimiter: z
    .string()
    .regex(/^[\t -~]$/, "must be one ASCII character")
    .optional(),
  decimal: z.enum([".", ","]).optional(),
  encoding: z.string().optional(),
  ...runOptions,
});

function startsWith(bytes: Uint8Array, magic: string): boolean {
  return [...magic].every((character, at) => bytes[at] === character.charCodeAt(0));
}

function toColumn({ name, numbers, codes, levels }: native.ParsedColumn, index: number): Column {
  const named = name === "" ? `Unnamed: ${index}` : name;
  return numbers
    ? { name: named, type: "number", values: numbers }
    : { name: named, type: "text", codes: codes ?? new Int32Array(), levels: levels ?? [] };
}

/**
 * Reads CSV, TSV, JSON, JSON Lines or Parquet, gzipped or not, from a path or from bytes.
 * The content decides the format, not the file's name.
 */
export async function readTable(
  source: string | URL | Uint8Array,
  options: ReadOptions = {},
): Promise<Table> {
  const { threads, signal, ...format } = checkOptions("readTable", readOptions, options);
  const path = source instanceof URL ? fileURLToPath(source) : source;
  const name = typeof path === "string" ? path : "The input";
  const run = <T>(work: (runner: native.Runner) => Promise<T>): Promise<T> =>
    runNative({ threads, signal }, work, () => name);
  const stored = typeof path === "string" ? await readBytes(path, { signal }) : path;
  const bytes = startsWith(stored, "\x1f\x8b")
    ? await run((runner) => native.gunzip(runner, stored, Math.min(constants.MAX_LENGTH, 2 ** 32)))
    : stored;
  if (startsWith(bytes, "PAR1")) {
    const { readParquet } = await import("./parquet.js");
    const columns = await readParquet(bytes, name, signal);
    return new Table(columns, { name, lines: new Uint32Array(), warnings: [] });
  }
  if (startsWith(bytes, "PK\x03\x04") || startsWith(bytes, "\xd0\xcf\x11\xe0")) {
    const message = `${name} is a workbook or a zip archive. Save its table as CSV.`;
    throw new ForetideError("BAD_FILE", message);
  }
  const parsed = await run((runner) => native.parseTable(runner, bytes, JSON.stringify(format)));
  return new Table(parsed.columns.map(toColumn), {
    name,
    lines: parsed.lines,
    warnings: parsed.notes,
  });
}
