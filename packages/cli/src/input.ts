import { type ReadOptions, readTable, type Table } from "@foretide/preprocess";

/** The options that name a file of data. */
export const TABLE_KEYS = ["static", "future", "spatialScaleTable", "neighbours"] as const;

export type FormatFlags = Pick<ReadOptions, "delimiter" | "decimal" | "encoding" | "threads">;

type TableKey = (typeof TABLE_KEYS)[number];

export type InputFlags = FormatFlags & { readonly [Key in TableKey]?: string | undefined };

/** Some flags, with tables in place of paths, and without those that only concern reading. */
export type WithTables<Flags> = Omit<Flags, keyof InputFlags> & {
  [Key in TableKey & keyof Flags]?: Table;
} & { threads: number | undefined; signal: AbortSignal };

/** Reads the main table and those beside it, keeping `text` columns as typed. */
export async function readInputs<Flags extends InputFlags>(
  file: string,
  flags: Flags,
  text: readonly string[],
  signal: AbortSignal,
): Promise<{ table: Table; options: WithTables<Flags> }> {
  const { delimiter, decimal, encoding, threads, ...rest } = flags;
  const table = await readTable(file, { delimiter, decimal, encoding, threads, signal, text });
  // A few rows of a text column can look like numbers, and would then not match the main table's.
  const labels = table.columns.flatMap(({ name, type }) => (type === "text" ? [name] : []));
  const tables: Partial<Record<TableKey, Table>> = {};
  for (const key of TABLE_KEYS) {
    const path = flags[key];
    if (path !== undefined)
      tables[key] = await readTable(path, { decimal, encoding, threads, signal, text: labels });
  }
  return {
    table,
    options: { ...rest, ...tables, threads, signal } as unknown as WithTables<Flags>,
  };
}
