import { type PanelOptions, type ReadOptions, readTable, type Table } from "@foretide/preprocess";

export type FormatFlags = Pick<ReadOptions, "delimiter" | "decimal" | "encoding" | "threads">;

export interface InputFlags extends FormatFlags {
  readonly static?: string | undefined;
  readonly future?: string | undefined;
}

/**
 * Reads the main table and those beside it, keeping `text` columns as typed.
 * Gives the flags that are left, with tables in place of paths.
 */
export async function readInputs<Flags extends InputFlags>(
  file: string,
  flags: Flags,
  text: readonly string[],
  signal: AbortSignal,
): Promise<{
  table: Table;
  options: Omit<Flags, keyof InputFlags> &
    Pick<PanelOptions, "static" | "future" | "threads" | "signal">;
}> {
  const {
    delimiter,
    decimal,
    encoding,
    threads,
    static: staticFile,
    future: futureFile,
    ...rest
  } = flags;
  const table = await readTable(file, { delimiter, decimal, encoding, threads, signal, text });
  // A few rows of a text column can look like numbers, and would then not match the main table's.
  const labels = table.columns.flatMap(({ name, type }) => (type === "text" ? [name] : []));
  const beside = async (path: string | undefined): Promise<Table | undefined> =>
    path === undefined
      ? undefined
      : readTable(path, { decimal, encoding, threads, signal, text: labels });
  return {
    table,
    options: {
      ...rest,
      static: await beside(staticFile),
      future: await beside(futureFile),
      threads,
      signal,
    },
  };
}
