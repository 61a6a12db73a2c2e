import { type Column, textAt } from "./column.js";
import type { Table } from "./table.js";

const CHUNK_ROWS = 10_000;

/** Text that a spreadsheet would run. A signed number, or a lone sign, is harmless. */
const FORMULA = /^'*(?:[=@]|[+-](?![\d.]*$))/;

function field(text: string): string {
  // `readTable` takes the apostrophe off again, so that ids still join to the input.
  const safe = FORMULA.test(text.trimStart()) || /^'+[+-]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function writer(column: Column): (row: number) => string {
  if (column.type !== "text") return (row) => textAt(column, row);
  const fields = column.levels.map(field);
  return (row) => fields[column.codes[row] ?? -1] ?? "";
}

/**
 * The table as CSV, in pieces, ready for `fs.writeFile`. Text that a spreadsheet would run as a
 * formula gets a leading apostrophe.
 */
export function* toCsv(table: Table): Generator<string> {
  yield `${table.names.map(field).join(",")}\n`;
  const writers = table.columns.map(writer);
  for (let start = 0; start < table.rowCount; start += CHUNK_ROWS) {
    let chunk = "";
    for (let row = start; row < Math.min(start + CHUNK_ROWS, table.rowCount); row++) {
      chunk += `${writers.map((write) => write(row)).join(",")}\n`;
    }
    yield chunk;
  }
}
