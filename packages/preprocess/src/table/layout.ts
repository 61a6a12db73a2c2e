/** What was decided in reading a file. What does not apply to it is left out. */
export interface FileLayout {
  readonly format: "csv" | "json" | "xlsx" | "xls" | "ods" | "parquet" | "arrow";
  readonly packing?: "gzip" | "zip" | undefined;
  readonly encoding?: string | undefined;
  readonly delimiter?: string | undefined;
  readonly decimal?: "." | "," | undefined;
  readonly sheet?: string | undefined;
  /** From 1. */
  readonly headerRow?: number | undefined;
  readonly missing?: readonly (string | number)[] | undefined;
  /** "drop" if there were some to drop. */
  readonly totals?: "drop" | "keep" | undefined;
  readonly wide?: "series" | "dates" | undefined;
  /** The columns of a wide table that stayed columns. */
  readonly keep?: readonly string[] | undefined;
  /** The names of the options that were given rather than inferred. */
  readonly given: readonly string[];
}
