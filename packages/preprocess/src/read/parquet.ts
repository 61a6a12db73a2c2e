import { setImmediate } from "node:timers/promises";
import { ForetideError } from "@foretide/core-native";
import {
  type ColumnData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type SchemaTree,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { messageOf } from "../messages.js";
import { type Column, columnFrom } from "../table/column.js";

function toColumn({ element, children }: SchemaTree, chunks: ColumnData[], rows: number): Column {
  const cells = new Array<unknown>(rows);
  const asJson = (cell: unknown): string | undefined =>
    JSON.stringify(cell ?? undefined, (_, value) =>
      typeof value === "bigint" ? String(value) : value,
    );
  for (const { rowStart, columnData } of chunks) {
    for (let at = 0; at < columnData.length; at++) {
      cells[rowStart + at] = children.length > 0 ? asJson(columnData[at]) : columnData[at];
    }
  }
  const column = columnFrom(element.name, cells);
  const logical = element.logical_type;
  const zoned = logical?.type === "TIMESTAMP" && logical.isAdjustedToUTC;
  return column.type === "time" ? { ...column, zoned } : column;
}

/** Decodes a column at a time, and lets the event loop run in between. */
export async function readParquet(
  bytes: Uint8Array,
  name: string,
  signal?: AbortSignal,
): Promise<Column[]> {
  const file = new Uint8Array(bytes).buffer;
  const columns: Column[] = [];
  try {
    const metadata = parquetMetadata(file);
    for (const field of parquetSchema(metadata).children) {
      await setImmediate(undefined, { signal });
      const chunks: ColumnData[] = [];
      const onChunk = (chunk: ColumnData): void => void chunks.push(chunk);
      await parquetRead({ file, metadata, compressors, columns: [field.element.name], onChunk });
      columns.push(toColumn(field, chunks, Number(metadata.num_rows)));
    }
  } catch (cause) {
    signal?.throwIfAborted();
    const reason = messageOf(cause);
    const message = `${name} cannot be read as Parquet (${reason}). Copy it again, or export it as CSV.`;
    throw new ForetideError("BAD_FILE", message, { cause });
  }
  return columns;
}
