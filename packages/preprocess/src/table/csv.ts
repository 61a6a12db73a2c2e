import { native } from "@foretide/core-native";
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

/** Gives the text of some columns in each row from `start` to before `end`. */
type Writer = (start: number, end: number) => string[];

function numberWriter(columns: readonly Float64Array[]): Writer {
  return (start, end) =>
    native.formatNumberRows(columns.map((values) => values.subarray(start, end))).split("\n");
}

function textWriter(column: Column): Writer {
  const fields = column.type === "text" ? column.levels.map(field) : [];
  const write = (row: number): string =>
    column.type === "text" ? (fields[column.codes[row] ?? -1] ?? "") : textAt(column, row);
  return (start, end) => Array.from({ length: end - start }, (_, at) => write(start + at));
}

/** Neighbouring columns of numbers share a writer, which spares a string per cell. */
function writersOf({ columns }: Table): Writer[] {
  const runs: (Column | Float64Array[])[] = [];
  for (const column of columns) {
    const last = runs.at(-1);
    if (column.type !== "number") runs.push(column);
    else if (Array.isArray(last)) last.push(column.values);
    else runs.push([column.values]);
  }
  return runs.map((run) => (Array.isArray(run) ? numberWriter(run) : textWriter(run)));
}

/**
 * The table as CSV, in pieces, ready for `fs.writeFile`. Text that a spreadsheet would run as a
 * formula gets a leading apostrophe.
 */
export function* toCsv(table: Table): Generator<string> {
  yield `${table.names.map(field).join(",")}\n`;
  const writers = writersOf(table);
  for (let start = 0; start < table.rowCount; start += CHUNK_ROWS) {
    const end = Math.min(start + CHUNK_ROWS, table.rowCount);
    const parts = writers.map((write) => write(start, end));
    let chunk = "";
    for (let row = 0; row < end - start; row++) {
      for (let at = 0; at < parts.length; at++)
        chunk += `${parts[at]?.[row]}${at + 1 < parts.length ? "," : "\n"}`;
    }
    yield chunk;
  }
}
