// A text file: its encoding, delimiter, header, margins and shape, and then its roles and grid.

import assert from "node:assert/strict";
import { inspect, readTable } from "../../packages/preprocess/dist/index.js";
import { chosenBy } from "../mutate.js";

const LONG = "id,date,y\na,2024-01-01,1.5\na,2024-01-02,2\nb,2024-01-01,NA\nb,2024-01-02,4\n";

export const seeds = [
  LONG,
  `Sales,,\n\n${LONG}Total,,7.5\n,,\nSource: tills,,\n`,
  LONG + LONG,
  Buffer.from(`\ufeff${LONG.replaceAll(",", "\t")}`, "utf16le"),
  Buffer.from('sep=;\r\nid;t;y\r\n;;kg\r\n"Zü;rich";1;1.200,5\r\n"Zü;rich";2;(3)\r\n', "latin1"),
  "Unit,kg\nPlace,here\n\nt,y\n1,2\n2,3\n3,4\n4,5\n",
  "date,a,b,Total\n2024-01,1,2,3\n2024-02,-999,5,5\n",
  ",2020Q1,2020Q2,2020Q3,Total\na,1,2,3,6\nb,4,,6,10\nTotal,5,2,9,16\n",
  "year|Jan|Feb|Mar\r2020|1|2|3\r2021|4|5|6",
  "item,d_1,d_2\n007,1,2\n",
  'date,time,y\n31/01/24,23:00,1\n01/02/24,00:00,"2"\n',
  '[{"id":"a","t":1,"y":NaN},{"id":"a","t":2,"y":2,"z":[1]}]',
  '{"t":1,"y":1}\n{"t":2,"y":null}\n',
  '{"t":[1,2],"y":{"0":1,"1":true}}',
];

export const words = [
  ",",
  ";",
  "\t",
  "|",
  '"',
  '""',
  "\n",
  "\r\n",
  "\r",
  "\n\n",
  "sep=",
  "Total",
  "value",
  "series",
  "date",
  "2024-01-03",
  "12:00",
  "'=",
  "{",
  "]",
  "NaN",
  "# ",
];

const OPTIONS = [
  ...Array(8).fill({}),
  { wide: "series" },
  { wide: "dates" },
  { headerRow: 3 },
  { missing: [-999, "a"] },
  { decimal: ",", totals: "keep" },
  { delimiter: "1", text: ["y"] },
  { encoding: "shift_jis" },
];
/** Now and then the rows are repeated until the reader's threads take the file. */
const SIZES = [...Array(996).fill(0), 600_000];

export async function run(input, options = chosenBy(input, OPTIONS)) {
  const rows = input.subarray(input.indexOf(10) + 1);
  const more = Buffer.alloc(rows.length * Math.ceil(chosenBy(input, SIZES) / (rows.length + 1)));
  const file = more.length > 0 ? Buffer.concat([input, more.fill(rows)]) : input;
  const table = await readTable(file, { ...options, threads: 1, maxBytes: 1 << 24 });
  const { lines, layout, warnings } = table.source;
  assert([0, table.rowCount].includes(lines.length), "rows and lines differ in number");
  for (const { codes = [], levels } of table.columns)
    assert(
      codes.every((code) => code >= -1 && code < levels.length),
      "a code has no level",
    );
  const { frequency } = await inspect(table, { threads: 1 });
  return [
    layout.format,
    layout.encoding,
    layout.delimiter,
    layout.wide,
    frequency.replace(/\d+/, ""),
    warnings[0]?.code,
  ];
}
