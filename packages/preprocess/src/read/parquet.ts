import { setImmediate } from "node:timers/promises";
import {
  type ColumnData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type SchemaTree,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { type Column, clockToText, columnFrom, nestedToText } from "../table/column.js";
import { unreadable } from "./columnar.js";
import { type Limits, requireSize } from "./options.js";

const PER_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };

function toColumn({ element, children }: SchemaTree, chunks: ColumnData[], rows: number): Column {
  const cells = new Array<unknown>(rows);
  const logical = element.logical_type;
  const toCell = (cell: unknown): unknown => {
    if (logical?.type === "TIME") return clockToText(cell, PER_SECOND[logical.unit]);
    return children.length > 0 ? nestedToText(cell) : cell;
  };
  for (const { rowStart, columnData } of chunks)
    for (let at = 0; at < columnData.length; at++) cells[rowStart + at] = toCell(columnData[at]);
  const column = columnFrom(element.name, cells);
  const zoned = logical?.type === "TIMESTAMP" && logical.isAdjustedToUTC;
  return column.type === "time" ? { ...column, zoned } : column;
}

/** Decodes a column at a time, and lets the event loop run in between. */
export async function readParquet(
  bytes: Uint8Array,
  name: string,
  limits: Limits,
  signal?: AbortSignal,
): Promise<Column[]> {
  const file = new Uint8Array(bytes).buffer;
  const columns: Column[] = [];
  try {
    const metadata = parquetMetadata(file);
    const fields = parquetSchema(metadata).children;
    const unpacked = metadata.row_groups
      .flatMap((group) => group.columns)
      .reduce((sum, chunk) => sum + Number(chunk.meta_data?.total_uncompressed_size ?? 0), 0);
    const size = Math.max(unpacked, 8 * Number(metadata.num_rows) * fields.length);
    requireSize(name, { bytes: size, columns: fields.length }, limits);
    for (const field of fields) {
      await setImmediate(undefined, { signal });
      const chunks: ColumnData[] = [];
      const onChunk = (chunk: ColumnData): void => void chunks.push(chunk);
      await parquetRead({ file, metadata, compressors, columns: [field.element.name], onChunk });
      columns.push(toColumn(field, chunks, Number(metadata.num_rows)));
    }
  } catch (cause) {
    signal?.throwIfAborted();
    throw unreadable(name, "Parquet", cause);
  }
  return columns;
}
