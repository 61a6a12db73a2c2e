import { type Column, cellAt, textAt } from "./column.js";
import type { Table } from "./table.js";

const CHUNK_ROWS = 10_000;

function field(column: Column): (row: number) => string {
  const key = JSON.stringify(column.name);
  const cell = (row: number): unknown =>
    column.type === "time" ? textAt(column, row) || null : cellAt(column, row);
  return (row) => `${key}:${JSON.stringify(cell(row))}`;
}

/** The table as one JSON object per line, in pieces, ready for `fs.writeFile`. Missing is null. */
export function* toJsonLines(table: Table): Generator<string> {
  const fields = table.columns.map(field);
  for (let start = 0; start < table.rowCount; start += CHUNK_ROWS) {
    let chunk = "";
    for (let row = start; row < Math.min(start + CHUNK_ROWS, table.rowCount); row++)
      chunk += `{${fields.map((write) => write(row)).join(",")}}\n`;
    yield chunk;
  }
}
