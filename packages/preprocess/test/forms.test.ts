// Each way of saving a table is held to the values of the clean file.

import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  futureRows,
  inspect,
  readTable,
  Table,
  toJsonLines,
  toPanel,
  toParquet,
} from "../src/index.js";
import { continued, failure, panelOf, read, valuesOf } from "./helpers.js";

const fixture = (name) => fileURLToPath(new URL("fixtures/", import.meta.url)) + name;
const DAYS = ["2024-01-30", "2024-01-31", "2024-02-01"];
const UNITS = { "007": [1200.5, Number.NaN, -3], Zürich: [4, 5.25, 6000] };
const ROWS = Object.entries(UNITS).flatMap(([store, own]) =>
  own.map((units, at) => [store, DAYS[at], units]),
);

/** The clean file, or one with its dates or numbers written in another way. */
const csv = ({ number = String, date = String, empty = "", by = "," } = {}) =>
  [
    ["store", "date", "units"],
    ...ROWS.map(([store, day, units]) => [
      store,
      date(day),
      Number.isNaN(units) ? empty : number(units),
    ]),
  ]
    .map((cells) => `${cells.map((cell) => (cell.includes(by) ? `"${cell}"` : cell)).join(by)}\n`)
    .join("");
const CSV = csv();
const HEADER = "store,date,units\n";
const [english, german] = ["en", "de"].map((locale) => (n) => n.toLocaleString(locale));
const dated = (pattern) => csv({ date: (day) => day.replace(/20(\d\d)-(\d\d)-(\d\d)/, pattern) });
const BY_DATE = `store,${DAYS}\n007,1200.5,,-3\nZürich,4,5.25,6000\n`;
const BY_SERIES = `date,007,Zürich\n${DAYS[0]},1200.5,4\n${DAYS[1]},,5.25\n${DAYS[2]},-3,6000\n`;
const codes = (table) => table.source.warnings.map(({ code }) => code);

async function expectClean(table, roles?) {
  const panel = await toPanel(await table, roles);
  expect(valuesOf(panel)).toEqual(UNITS);
  expect(panel.covariates).toEqual([]);
  expect(futureRows(panel, 1).toColumns()[panel.schema.time]).toEqual(["2024-02-02", "2024-02-02"]);
}

describe("the clean file's values come from", () => {
  test.each(
    Object.entries({
      itself: [CSV],
      "UTF-8 with a mark": [`\ufeff${CSV}`],
      "big-endian UTF-16 with no mark": [Buffer.from(CSV, "utf16le").swap16()],
      "a named code page": [
        Buffer.from(CSV.replace(/ü/g, "\x9f"), "latin1"),
        { encoding: "macintosh" },
      ],
      "pipes and thousands separators": [csv({ by: "|", number: english })],
      "tabs and decimal commas": [csv({ by: "\t", number: german })],
      "quoted decimal commas": [csv({ number: german })],
      "euros after the number": [csv({ by: ";", number: (n) => `${german(n)} €` })],
      "percent signs": [csv({ number: (n) => `${n}%` })],
      "dollars in brackets": [csv({ number: (n) => (n < 0 ? `($${-n})` : `$${english(n)}`) })],
      ...Object.fromEntries(["NA", "n/a", "-", "#N/A"].map((empty) => [empty, [csv({ empty })]])),
      "a named number for missing": [csv({ empty: "-999.0" }), { missing: [-999] }],
      "a named word for missing": [
        csv({ empty: "K.A.", by: ";", number: german }),
        { missing: ["k.a."] },
      ],
      "titles, and a header row that is named": [`a,b,c\n"1,2,3\n${CSV}`, { headerRow: 3 }],
      "empty rows and columns": [CSV.replace(/^(?=.)/gm, ",").replace(/\n/g, ",,\n,,,,,\n")],
      "a row of units": [CSV.replace("\n", "\n,day,kg\n")],
      "notes padded with commas": [`${CSV},,\nSource: tills 2024,,\n,,rounded\n`],
      "a code fence": [`\`\`\`\n${CSV}\`\`\`\n`],
      "two files end to end": [CSV.replace("Zürich", `\ufeff${HEADER}Zürich`)],
      "a totals row": [`${CSV}Total,,7206.75\n`],
      "a total in the date column": [`${CSV},Grand Total,7206.75\nBy: us,,\n`],
      "a total with no label": [`${CSV},,7206.75\n`],
      subtotals: [`${CSV.replace("Zürich", "007 Total,,1197.5\nZürich")}Zürich Total,,6009.25\n`],
      "day-first dates": [dated("$3/$2/20$1")],
      "month-first dates with two-digit years": [dated("$2/$3/$1")],
      "year-first dates with two-digit years": [dated("$1-$2-$3")],
      "packed dates": [dated("20$1$2$3")],
      "a column per date": [BY_DATE],
      "a column per date, with totals both ways": [
        `,${DAYS},Total\n007,1200.5,,-3,1197.5\nZürich,4,5.25,6000,6009.25\nTotal,1204.5,5.25,5997,7206.75\n,,,,\nSource: tills,,,,\n`,
      ],
      "a column per series": [BY_SERIES, { wide: "series" }],
      "a column per series, with totals both ways": [
        `date,007,Zürich,Total\n${DAYS[0]},1200.5,4,1204.5\n${DAYS[1]},,5.25,5.25\n${DAYS[2]},-3,6000,5997\nTotal,1197.5,6009.25,7206.75\n`,
        { wide: "series" },
      ],
      "gzip that packs very tightly": [gzipSync(CSV + "\n".repeat(1 << 20))],
    }),
  )("%s", (_, [content, options]) => expectClean(read(content, options)));

  test.each([
    "report.xlsx",
    "sheets.xlsx#wide",
    "sheets.xlsx#3",
    "sales.xls",
    "sales.ods",
    "sales.zip",
    "sales-lz4.arrow",
    "sales-zstd.arrow",
  ])("%s", (name) => expectClean(readTable(fixture(name))));

  test("a stream, cut inside a character", () =>
    expectClean(readTable(Readable.from([...Buffer.from(CSV)].map((byte) => Buffer.of(byte))))));

  test("an Arrow stream", async () =>
    expectClean(readTable(arrow.tableToIPC(await (await read(CSV)).toArrow(), "stream"))));

  test("names in another case and spacing", () =>
    expectClean(read(CSV.replace(HEADER, " STORE ,Date,Units\u00a0 Sold\n"), { text: ["store"] }), {
      id: "store",
      time: "date",
      target: "units sold",
    }));

  test("what toParquet and toJsonLines write", async () => {
    const table = await read(CSV);
    const stored = await readTable(await toParquet(table, { time: "date" }));
    expect(stored.column("date").type).toBe("time");
    await expectClean(stored);
    await expectClean(read([...toJsonLines(table)].join("")));
  });
});

test("Arrow has the values of the same table in Parquet", async () => {
  const [first, second] = await Promise.all(
    ["arrow", "parquet"].map((kind) => readTable(fixture(`types.${kind}`))),
  );
  expect(first.toColumns()).toEqual(second.toColumns());
});

test("each decision is told, and what is skipped is warned of", async () => {
  const table = await readTable(fixture("report.xlsx"));
  expect((await inspect(table)).file).toEqual({
    format: "xlsx",
    sheet: "Sales",
    headerRow: 3,
    decimal: ".",
    totals: "drop",
    given: [],
  });
  expect(codes(table)).toEqual(["SKIPPED_LINES", "SKIPPED_LINES", "SKIPPED_TOTALS"]);
  expect(table.rowName(0)).toBe("row 4");
});

test("details above a table of two columns are no header", async () => {
  for (const end of ["\n", "\r\n"]) {
    const table = await read(
      "Station,Kew\nUnit,mm\n\nyear,rain\n2020,1\n2021,2\n2022,3\n".replaceAll("\n", end),
    );
    expect(table.toColumns()).toEqual({ year: [2020, 2021, 2022], rain: [1, 2, 3] });
  }
});

test("what only looks like a margin or a wide table stays", async () => {
  for (const [text, rows, options] of [
    [`${CSV}Total,2024-01-30,1204.5\n`, 7],
    [`${CSV}Zürich,2 February 2024,\n`, 7],
    [`${CSV}Total,,7206.75\n`, 7, { totals: "keep" }],
    ["firm,staff\nShell,5\nBP,4\nTotal,3\n", 3],
    ["id,t,due\nA,1,2024-01-01\nA,2,2024-01-02\nA,3,\n", 3],
    ["id,t\nA,1\nA,soon\n", 2],
    ["firm,staff\nShell,5\nNew Firm,\n", 2],
    ["id,2001,2002,2003\n2001,0,1,0\n2002,1,0,1\n2003,0,1,0\n", 3],
    [BY_DATE, 2, { wide: "none" }],
  ]) {
    const table = await read(text, options);
    expect([text, table.rowCount, codes(table)]).toEqual([text, rows, []]);
  }
});

test("markers spare ids and times", async () => {
  const table = await read("id,t,y\n0,0,0\n0,1,5\n", { missing: [0], text: ["id"] });
  expect(table.toColumns()).toEqual({ id: ["0", "0"], t: [0, 1], y: [null, 5] });
});

test("a decimal comma in one column settles the thousands in another", async () => {
  expect((await read("a\tb\n1.234\t0,5\n")).toRows()).toEqual([{ a: 1234, b: 0.5 }]);
});

test("an earlier file settles only what a newer one leaves open", async () => {
  const { layout: like } = (
    await read(Buffer.from("a;b\n\xe8;0,5\n", "latin1"), { encoding: "windows-1250" })
  ).source;
  const rows = async (text) => (await read(text, { like })).toRows();
  expect(await rows(Buffer.from("a;b\n\xe8;1.234\n", "latin1"))).toEqual([{ a: "č", b: 1234 }]);
  expect(await rows("a,b\nè,1.234\n")).toEqual([{ a: "è", b: 1.234 }]);
});

test("ids that differ only in case are warned of", async () => {
  const { warnings } = await panelOf("id,t,y\nNorth,1,1\nNorth,2,1\nnorth,1,1\nnorth,2,1\n");
  expect(warnings).toEqual([
    { code: "SIMILAR_IDS", message: expect.stringContaining('"North" and "north"') },
  ]);
});

describe("wide tables", () => {
  test.each([
    ["id,2019,2020,2021\na,1,2,3\n", {}, 2022],
    ["id,X2021,X2020,X2019\na,3,2,1\n", {}, 2022],
    ["id,202011,202012,202101\na,1,2,3\n", {}, "2021-02-01"],
    ["id,2020Q1,2020Q2,2020Q3\na,1,2,3\n", {}, "2020-10-01"],
    ["id,Year,Oct,Nov,Dec\na,2020,1,2,3\n", {}, "2021-01-01"],
    ["id,d_9,d_10,d_11\na,1,2,3\n", { wide: "dates" }, 12],
  ])("%j", async (text, options, next) => {
    const panel = await toPanel(await read(text, options));
    expect(valuesOf(panel)).toEqual({ a: [1, 2, 3] });
    expect(Object.values(futureRows(panel, 1).toRows()[0])).toEqual(["a", next]);
  });

  test("kept columns are shared by the series", async () => {
    const table = await read("t,heat,a,b\n1,20,1,3\n2,21,2,4\n", {
      wide: "series",
      keep: ["HEAT"],
    });
    expect(table.toColumns()).toEqual({
      t: [1, 2, 1, 2],
      heat: [20, 21, 20, 21],
      series: ["a", "a", "b", "b"],
      value: [1, 2, 3, 4],
    });
  });

  test("any panel is the same in all three shapes, under any title and delimiter", async () => {
    const series = fc.array(
      fc.integer({ min: -9999, max: 9999 }).map((n) => n / 4 + 0),
      { minLength: 3, maxLength: 3 },
    );
    const property = fc.asyncProperty(
      fc.array(series, { minLength: 2, maxLength: 5 }),
      fc.constantFrom(",", ";", "\t", "|"),
      fc.constantFrom("", "Report\n\n", "# made by hand\n"),
      fc.constantFrom("\n", "\r\n", "\r"),
      async (values, by, title, end) => {
        const ids = values.map((_, at) => `s${at}`);
        const shapes = [
          [
            [
              ["id", "date", "y"],
              ...ids.flatMap((id, s) => DAYS.map((day, t) => [id, day, values[s][t]])),
            ],
          ],
          [[["id", ...DAYS], ...ids.map((id, s) => [id, ...values[s]])]],
          [
            [["date", ...ids], ...DAYS.map((day, t) => [day, ...values.map((own) => own[t])])],
            "series",
          ],
        ];
        for (const [rows, wide] of shapes) {
          const text = (title + rows.map((row) => row.join(by)).join("\n")).replaceAll("\n", end);
          const panel = await toPanel(await read(text, { wide }));
          expect(valuesOf(panel)).toEqual(Object.fromEntries(ids.map((id, s) => [id, values[s]])));
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });
});

describe("a date and a time of day in two columns", () => {
  const HOURS = "Date,Time,y\n31/01/2024,11:00 PM,0\n01/02/2024,12:00 AM,1\n01/02/2024,1:00 AM,2\n";
  test.each([
    ["text", () => read(HOURS)],
    ["text with other names", () => read(HOURS.replace("Time", "at")), { time: ["date", "at"] }],
    [
      "numbered hours",
      () => read("date,hour,y\n2024-01-31,23,0\n2024-02-01,0,1\n2024-02-01,1,2\n"),
      { time: ["date", "hour"] },
    ],
    ["xlsx", () => readTable(fixture("sheets.xlsx"), { sheet: "Hours" }), { ignore: ["stamp"] }],
    [
      "xlsx, as one cell that has drifted",
      () => readTable(fixture("sheets.xlsx#Hours")),
      { time: "stamp", id: [] },
    ],
    ["Parquet", () => readTable(fixture("hours.parquet"))],
    ["Arrow", () => readTable(fixture("hours.arrow"))],
  ])("%s", async (_, table, options) => {
    const panel = await toPanel(await table(), options);
    expect([...panel.target]).toEqual([0, 1, 2]);
    expect(Object.values(futureRows(panel, 1).toRows()[0])).toEqual(["2024-02-01T02:00:00"]);
  });
});

test("the order of a two-digit year follows the spacing", async () => {
  const days = Array.from({ length: 100 }, (_, at) =>
    new Date(Date.UTC(2024, 0, 1 + at)).toISOString().slice(2, 10),
  );
  const reversed = days.map((day) => day.split("-").reverse().join("-"));
  for (const times of [days, reversed])
    expect(await continued(times, {}, 1)).toEqual(["daily", "2024-04-10"]);
  expect(await continued(reversed.slice(0, 20), {}, 1)).toEqual(["daily", "2024-01-21"]);
  expect(await failure(continued(days.slice(0, 20)))).toMatch(/AMBIGUOUS_DATES.*year-first/);
  expect(await continued(days.slice(0, 20), { dateOrder: "year-first" }, 1)).toEqual([
    "daily",
    "2024-01-21",
  ]);
});

test("202001 is a week if the frequency says so", async () => {
  expect(await continued([202001, 202002], { frequency: "weekly" }, 1)).toEqual([
    "weekly",
    "2020-01-13",
  ]);
});

test.each([
  [
    () => readTable(fixture("sheets.xlsx")),
    /AMBIGUOUS_LAYOUT.*"Wide", "Hours", "Far" with --sheet/,
  ],
  [() => readTable(fixture("sales.xls"), { sheet: "Costs" }), /no sheet "Costs".*"Sales"/],
  [() => readTable(fixture("sales.zip#Sales")), /no workbook/],
  [() => panelOf(BY_SERIES), /--target.*--wide series/],
  [() => panelOf("id,d_1,d_2\na,1,2\n"), /--time.*--wide dates/],
  [() => read("id,2024-01,2024-02,2024-O3,2024-04\na,1,2,3,4\n"), /"2024-O3" is no time.*--ignore/],
  [
    () => read(BY_SERIES.replace("5.25", "5.2S"), { wide: "series" }),
    /line 3, column "Zürich": "5.2S"/,
  ],
  [() => read(BY_SERIES, { wide: "dates" }), /no dates or numbered steps in its header/],
  [() => read(CSV, { headerRow: 50 }), /line 50 is empty/],
  [
    () =>
      panelOf(
        "date,at,y\n2024-01-01,00:00,1\n2024-01-01,12:00,2\n2024-01-02,00:00,3\n2024-01-02,12:00,4\n",
      ),
    /--time "date,at"/,
  ],
  [() => readTable(Table.fromRows([])), /give a path/],
])("what is unclear is refused, with the way out (%#)", async (attempt, message) => {
  expect(await failure(attempt())).toMatch(message);
});
