import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { loadModel } from "@foretide/forecast";
import { readTable, Table, toParquet } from "@foretide/preprocess";
import { afterAll, describe, expect, test } from "vitest";

const BIN = fileURLToPath(new URL("../bin/foretide.js", import.meta.url));
const FIXTURES = fileURLToPath(new URL("../../preprocess/test/fixtures", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "foretide-input-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const read = (path) => readFileSync(join(cwd, path), "utf8");
const write = (path, content) => writeFileSync(join(cwd, path), content);
const argumentsOf = (line) => [
  BIN,
  ...line.split(" ").map((word) => word.replace("FIXTURES", FIXTURES)),
];
const foretide = (line, input?) =>
  spawnSync(process.execPath, argumentsOf(line), { cwd, input, encoding: "utf8" });
const succeed = (line, input?) => {
  const { status, stdout, stderr } = foretide(line, input);
  expect(status, stderr).toBe(0);
  return stdout;
};

const range = (length, make) => Array.from({ length }, (_, at) => make(at));
const hour = (t) => new Date(Date.UTC(2024, 0, 1, t)).toISOString().slice(0, 19);
const NAIVE = "--models naive --season 1 --preset fast";

test("a model reads a newer file of its layout, with no flag repeated", async () => {
  const file = (hours) =>
    `a;b;c;d;e\nDate;Time;north;south;heat\n${range(hours, (t) => `${hour(t).replace("T", ";")};${t === 31 ? -999 : `1.${100 + t}`};${t};${t % 3}\n`).join("")}`;
  const flags = "--wide series --header-row 2 --decimal , --missing -999 --ignore heat";
  succeed(`forecast - --horizon 1 ${NAIVE} ${flags} --format parquet --out wide`, file(30));
  const rows = (await readTable(join(cwd, "wide/forecast.parquet"))).toRows();
  expect(rows.map(({ series, date, forecast }) => [series, date, forecast])).toEqual([
    ["north", new Date(`${hour(30)}Z`), 1129],
    ["south", new Date(`${hour(30)}Z`), 29],
  ]);

  write("newer.csv", file(32));
  succeed("predict wide/model.foretide newer.csv --format jsonl --out newer");
  const expected = [
    { series: "north", date: hour(31), forecast: 1130 },
    { series: "south", date: hour(32), forecast: 31 },
  ];
  expect(read("newer/forecast.jsonl").trim().split("\n").map(JSON.parse)).toMatchObject(expected);

  const model = await loadModel(join(cwd, "wide/model.foretide"));
  const plain = await readTable(join(cwd, "newer.csv"), { headerRow: 2, decimal: "," });
  expect((await model.predict(plain)).forecast.toRows()).toMatchObject(expected);

  const scored = succeed(
    `evaluate wide/forecast.parquet newer.csv ${flags.replace(" --ignore heat", "")} --metric MAE --json`,
  );
  expect(JSON.parse(scored).scores[0].MAE).toBeCloseTo(1);
});

test("inspect shows each decision, by its flag", () => {
  expect(succeed("inspect FIXTURES/sheets.xlsx --sheet 1")).toMatch(
    /read as +xlsx\n--sheet +"Wide"\n--header-row +1 +inferred\n--decimal +"\." +inferred\n--wide +dates .*inferred\n--frequency +daily +inferred/,
  );
});

test("prepare, eda and events take a workbook", () => {
  succeed("prepare FIXTURES/report.xlsx --fill zero --format jsonl --out prepared");
  expect(read("prepared/prepared.jsonl")).toContain(
    '{"store":"007","date":"2024-01-30","units":1200.5}',
  );
  expect(succeed("eda FIXTURES/sheets.xlsx --sheet Wide --out eda")).toMatch(/2 series, daily/);
  const table = {
    name: "s",
    file: join(FIXTURES, "sheets.xlsx"),
    sheet: "Far",
    id: "store",
    time: "date",
  };
  write("events.json", JSON.stringify({ dt: "1 day", tables: [table] }));
  expect(succeed("events events.json --out events")).toMatch(/2 entities, 6 windows/);
});

test("standard input serves one file only", () => {
  const { status, stderr } = foretide("inspect - --static -", "t,y\n1,1\n2,2\n");
  expect([status, stderr]).toEqual([2, expect.stringContaining('Only one file can be "-"')]);
});

describe("past a limit, the refusal comes within 1 GB and 20 seconds of processor time", () => {
  /** Linux enforces both caps. Elsewhere only the refusal is checked. */
  function expectRefusal(line, message) {
    const caps = ["-c", 'ulimit -d 1000000 && ulimit -t 20 && exec "$@"', "sh", process.execPath];
    const [program, ...start] = process.platform === "linux" ? ["sh", ...caps] : [process.execPath];
    const { status, stderr } = spawnSync(program, [...start, ...argumentsOf(line)], {
      cwd,
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  }

  test("unpacked size", async () => {
    write("huge.gz", Buffer.concat(Array(300).fill(gzipSync(Buffer.alloc(1 << 24, "1,2\n")))));
    expectRefusal("inspect huge.gz", /unpacks to more than 4294967296 bytes.*--max-bytes/);
    expectRefusal("inspect FIXTURES/report.xlsx --max-bytes 10KB", /unpacks to more than 10240/);
    expectRefusal("inspect FIXTURES/sales.ods --max-bytes 1KB", /holds more than 1024/);
    write("empty.parquet", await toParquet(Table.fromColumns({ y: new Float64Array(200_000) })));
    expectRefusal("inspect empty.parquet --max-bytes 1MB", /would take more than 1048576/);
    write("sparse.json", range(30_000, (at) => `{"k${at}":1}`).join("\n"));
    expectRefusal("inspect sparse.json", /would take more than 4294967296/);
    succeed("inspect FIXTURES/report.xlsx --max-bytes 1MB");
  });

  test.skipIf(process.platform !== "linux")("stored size", () => {
    write("hole.csv", "");
    truncateSync(join(cwd, "hole.csv"), 5e9);
    expectRefusal("inspect hole.csv", /holds more than 4294967296/);
  });

  test("columns", () => {
    write("endless.csv", Buffer.alloc(1e8, "a,"));
    expectRefusal("inspect endless.csv", /more than 100000 columns.*--max-columns/);
    const line = (first, cell) => `${first},${range(100_001, cell)}\n`;
    write("broad.csv", line("t", (at) => `s${at}`) + line(1, () => 1) + line(2, () => 2));
    expectRefusal("inspect broad.csv --wide series", /more than 100000 columns/);
    expect(succeed("inspect broad.csv --wide series --max-columns 200000")).toMatch(
      /100,001 series/,
    );
  });

  test("horizon", () => {
    write("short.csv", `t,y\n${range(20, (t) => `${t},${t}\n`).join("")}`);
    expectRefusal("forecast short.csv --horizon 1000000000", /10000 or less.*--max-horizon/);
    expectRefusal("eda short.csv --horizon 1000000000", /--max-horizon/);
    expectRefusal("inspect short.csv --future-rows 1000000000", /--max-horizon/);
    succeed(`forecast short.csv --horizon 10001 --max-horizon 10001 ${NAIVE} --out long`);
    succeed("predict long/model.foretide short.csv --out long");
    expect(read("long/forecast.csv")).toMatch(/\n10020,19,.*\n$/);
  });

  test("the grid of times, though the table is large enough to hide one mistyped year", () => {
    const rows = range(40, (id) => range(1000, (t) => `s${id},${hour(t)},${t}\n`)).flat();
    rows[1500] = rows[1500].replace("2024", "2204");
    write("typo.csv", `id,date,y\n${rows.join("")}`);
    expectRefusal(
      "forecast typo.csv --horizon 1",
      /line 1502, column "date" \("2204-.*--max-grid-rows/,
    );
    expect(succeed("inspect typo.csv --max-grid-rows 2000000")).toMatch(/to 2204-/);
  });
});
