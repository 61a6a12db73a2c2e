import { gzipSync } from "node:zlib";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readTable, Table, toCsv } from "../src/index.js";
import { failure, read } from "./helpers.js";

const ROWS = [
  { store: "Zürich", day: "2024-01-01", units: 1200.5 },
  { store: "007", day: "2024-01-02", units: null },
];
const CSV = "store,day,units\nZürich,2024-01-01,1200.5\n007,2024-01-02,\n";

describe("the same table is read from", () => {
  test.each(
    Object.entries({
      CSV,
      TSV: CSV.replaceAll(",", "\t"),
      "pipes and CRLF": CSV.replaceAll(",", " | ").replaceAll("\n", "\r\n"),
      "semicolons and decimal commas":
        "store;day;units\nZürich;2024-01-01;1.200,5\n007;2024-01-02;n/a\n",
      "a currency": CSV.replace("1200.5", '"$1,200.50"'),
      "a title, empty rows and a note": `Sales report,,\n\n${CSV},,\nSource: our tills\n`,
      "a byte-order mark": `\ufeff${CSV}`,
      "UTF-16": Buffer.from(`\ufeff${CSV}`, "utf16le"),
      "Windows-1252": Buffer.from(CSV, "latin1"),
      gzip: gzipSync(CSV),
      JSON: JSON.stringify(ROWS),
      "JSON with Python's NaN": JSON.stringify(ROWS).replace("null", "NaN"),
      "JSON in a wrapper": JSON.stringify({ version: 1, data: ROWS }),
      "JSON columns": JSON.stringify(Table.fromRows(ROWS).toColumns()),
      "gzipped JSON Lines": gzipSync(ROWS.map((row) => JSON.stringify(row)).join("\n")),
    }),
  )("%s", async (_, content) => {
    expect((await read(content)).toRows()).toEqual(ROWS);
  });
});

test("Parquet written by pyarrow keeps its values, long keys included", async () => {
  const table = await readTable(new URL("fixtures/types.parquet", import.meta.url));
  expect(table.toColumns()).toEqual({
    store: ["a", "a", null],
    key: ["1234567890123456789", "1234567890123456788", "5"],
    day: [new Date("2024-02-28"), new Date("2024-02-29"), null],
    at: [5, 6, 7].map((hour) => new Date(Date.UTC(2024, 0, 1, hour))),
    units: [3, null, 5],
    price: [1.5, 2.25, null],
    open: [1, 0, null],
  });
});

test("ids stay as typed", async () => {
  expect((await read("sku,y\n12E3,1e+3\n45E1,2")).toColumns()).toEqual({
    sku: ["12E3", "45E1"],
    y: [1000, 2],
  });
  const text = "a,b,c\n1.10,1234567890123456789,NA\n1.1,1234567890123456788,US\n";
  expect((await read(text, { text: ["a"] })).toColumns()).toEqual({
    a: ["1.10", "1.1"],
    b: ["1234567890123456789", "1234567890123456788"],
    c: ["NA", "US"],
  });
  expect((await read('[{"b": 1234567890123456789, "s": "NaN \\" NaN"}]')).toRows()).toEqual([
    { b: "1234567890123456789", s: 'NaN " NaN' },
  ]);
});

test.each([
  ["", /EMPTY_INPUT/],
  ["a,b\n1,2\n3,4\n5,6,7\n", /line 4 has 3 fields, but the header has 2/],
  ['a,b\n1,2\n"3,4\n5,6\n', /line 3 .* never closed/],
  ["a,a\n1,2\n", /two columns named "a"/],
  ['[{"a": 1},\n{"a": }]', /not valid.*line 2/],
  [gzipSync(CSV).subarray(0, 30), /cut short/],
  ["PAR1 and no more", /cannot be read as Parquet/],
  ["PK\x03\x04", /damaged or cut short/],
  [
    Buffer.concat([Buffer.from("a,b\néé,1\néé,2\n"), Buffer.of(0xe9, 44, 51)]),
    /line 4 is not valid UTF-8/,
  ],
])("a bad file is refused with its cause (%#)", async (content, message) => {
  expect(await failure(read(content))).toMatch(message);
});

test("a missing file is named", async () => {
  expect(await failure(readTable("no-such.csv"))).toMatch(/CANNOT_READ: Cannot read no-such.csv/);
});

test("a table goes to Arrow and back", async () => {
  const rows = [
    { id: "a", at: new Date(5000), y: 1.5 },
    { id: null, at: null, y: null },
  ];
  const converted = await Table.fromRows(rows).toArrow();
  expect(converted).toBeInstanceOf(arrow.Table);
  expect(Table.fromArrow(converted).toRows()).toEqual(rows);
  expect(Table.fromArrow(arrow.tableFromArrays({ n: BigInt64Array.of(7n) })).toRows()).toEqual([
    { n: 7 },
  ]);
});

test("__proto__ is an ordinary column name", async () => {
  const [row] = Table.fromRows((await read("__proto__,constructor\n1,2\n")).toRows()).toRows();
  expect(Object.entries(row)).toEqual([
    ["__proto__", 1],
    ["constructor", 2],
  ]);
});

test("written CSV holds no formula, and reads back the same", async () => {
  const id = fc.stringMatching(/^[=+\-@'a",;1]{1,5}$/);
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.record({ id, y: fc.integer() }), { minLength: 1 }),
      async (rows) => {
        const text = [...toCsv(Table.fromRows(rows))].join("");
        expect(text).not.toMatch(/^"?([=@]|[+-]1*[a=@+-])/m);
        expect((await read(text, { text: ["id"] })).toRows()).toEqual(
          rows.map((row) => ({ ...row })),
        );
      },
    ),
    { seed: 1 },
  );
});

test("numbers are written as JavaScript writes them", () => {
  fc.assert(
    fc.property(fc.array(fc.double(), { minLength: 1 }), (x) => {
      const cell = (value) => (Number.isNaN(value) ? "" : String(value));
      const table = Table.fromColumns({ x, y: x, id: x.map(() => "A"), z: x });
      const lines = x.map(cell).map((text) => `${text},${text},A,${text}\n`);
      expect([...toCsv(table)].join("")).toBe(`x,y,id,z\n${lines.join("")}`);
    }),
    { seed: 1 },
  );
});
