import { describe, expect, test } from "vitest";
import { toSequences, windowEvents } from "../src/events/index.js";
import { Table, toCsv } from "../src/index.js";
import { windowAgain } from "../src/internal.js";
import { failure, read, valuesOf } from "./helpers.js";

const VITALS = "stay,minute,HR\nA,2,60\nA,9,80\nA,10,90\nA,35,70";
const ALL_TRAIN = { train: 1 };

/** One table `t`, whose id and time are named so unless `table` says otherwise. */
const windowsOf = async (text, table = {}, options = {}) =>
  windowEvents({
    dt: 10,
    partitions: ALL_TRAIN,
    tables: [{ name: "t", data: await read(text), id: "id", time: "t", ...table }],
    ...options,
  });
const columnsOf = async (...given) => (await windowsOf(...given)).toTable().toColumns();
const vitals = () => windowsOf(VITALS, { name: "vitals", id: "stay", time: "minute" });
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe("windows", () => {
  test("four readings make four windows, one of them empty", async () => {
    expect([...toCsv((await vitals()).toTable())].join("")).toBe(
      "id,start,vitals/avg_HR,vitals/min_HR,vitals/max_HR,vitals/count\n" +
        "A,0,70,60,80,2\nA,10,90,90,90,1\nA,20,,,,0\nA,30,70,70,70,1\n",
    );
  });

  test("types are inferred, and markers are missing values", async () => {
    const rows = ["A,1,yes,red,-1,2024-01-01", "A,2,no,red,4,2024-01-02", "A,3,yes,?,?,"];
    const windows = await windowsOf(["id,t,b,c,x,d", ...rows].join("\n"), { missing: [-1, "?"] });
    expect(windows.toTable().toRows()).toEqual([
      {
        id: "A",
        start: 0,
        "t/avg_b": 2 / 3,
        "t/avg_c=red": 1,
        "t/avg_c=(other)": 0,
        "t/avg_x": 4,
        "t/min_x": 4,
        "t/max_x": 4,
        "t/count": 3,
      },
    ]);
    expect(codes(windows)).toEqual(["IGNORED_COLUMNS"]);
  });

  test("a long table's variables each have their own type", async () => {
    const text = "id,t,k,v\nA,1,pH,7.345\nA,2,ward,ICU\nA,12,pH,7.125\nA,13,note,x";
    expect(await columnsOf(text, { variable: "k", value: "v", ignore: ["note"] })).toMatchObject({
      "t/avg_pH": [7.345, 7.125],
      "t/avg_ward=ICU": [1, null],
      "t/count": [2, 2],
    });
  });

  test("static values repeat, and ids that do not match are reported", async () => {
    const windows = await windowEvents({
      dt: 10,
      tables: [
        { name: "s", data: await read("id,age\n1,50\n3,70"), id: "id" },
        { name: "t", data: await read("k,t\n10,0\n1,0\n1,25"), id: "k", time: "t" },
      ],
    });
    expect(windows.toTable().toColumns()).toMatchObject({
      id: ["1", "1", "1", "10"],
      "s/avg_age": [50, 50, 50, null],
    });
    expect(windows.warnings).toMatchObject([
      { code: "NO_EVENTS", message: expect.stringContaining('"3"') },
      { code: "MISSING_STATIC", message: expect.stringContaining('"10"') },
    ]);
  });

  test("names and categories are only data", async () => {
    const text = 'id,t,__proto__,"a ""b"", c",x=k,x\nA,1,5,"d, \'e\'",1,k';
    const types = JSON.parse('{ "__proto__": "ldc", "a \\"b\\", c": "hdc" }');
    const table = (await windowsOf(text, { columns: types })).toTable();
    expect((await read([...toCsv(table)].join(""))).toRows()).toMatchObject([
      {
        "t/avg___proto__=5": 1,
        't/bag_a "b", c': "[\"d, 'e'\"]",
        "t/avg_x=k": 1,
        "t/avg_x=k (2)": 1,
      },
    ]);
  });

  test("variables and categories that look alike are kept apart, with a warning", async () => {
    const text = "id,t,k,v,c\nA,1,HR,5,ICU\nA,2,hr,6,icu";
    const windows = await windowsOf(text, { variable: "k", value: "v" });
    expect(windows.toTable().toRows()).toMatchObject([{ "t/avg_HR": 5, "t/avg_hr": 6 }]);
    expect(codes(windows)).toEqual(["SIMILAR_LABELS", "SIMILAR_LABELS"]);
  });

  test("they become a panel", async () => {
    const panel = await (await vitals()).toPanel("vitals/avg_HR");
    expect(valuesOf(panel)).toEqual({ A: [70, 90, NaN, 70] });
    const dated = "id,t,x\nA,2024-01-01 00:10,1\nA,2024-01-01 05:00,2";
    const windows = await windowsOf(dated, {}, { dt: "2.5 hours", origin: "first" });
    expect((await windows.toPanel("t/avg_x")).frequency).toBe("every 150 minutes");
  });
});

describe("times", () => {
  const startsOf = async (times, options, table?) =>
    (await columnsOf(`id,t\n${times.map((time) => `A,${time}`).join("\n")}`, table, options)).start;

  test.each([
    ["30 min", 1800],
    ["140 minutes", 8400],
    ["1 hr", 3600],
    ["2.5 hours", 9000],
    ["1 day", 86_400],
    ["1 week", 604_800],
    ["1 month", 2_592_000],
    ["1 year", 31_536_000],
  ])("%s is %i seconds", async (dt, seconds) => {
    expect(await startsOf([seconds - 1, seconds], { dt })).toEqual([0, seconds]);
  });

  test.each([
    [["2024-03-01 23:59", "2024-03-02"], { dt: 86_400 }, ["2024-03-01", "2024-03-02"]],
    [["2024-03-06"], { dt: "1 week" }, ["2024-02-29"]],
    [["2024-03-06"], { dt: "1 week", origin: "2024-01-01" }, ["2024-03-04"]],
    [["01/02/2024"], { dt: "1 day", dateOrder: "day-first" }, ["2024-02-01"]],
    [
      ["2024-10-27T02:30+02:00", "2024-10-27T02:30+01:00"],
      { dt: "1 hr" },
      ["2024-10-27T00:00:00Z", "2024-10-27T01:00:00Z"],
    ],
    [["47:59", "48:00"], { dt: "1 hr" }, ["47:00", "48:00"]],
    [["00:07", "00:40"], { dt: 30, origin: "first" }, ["00:07", "00:37"]],
    [[0.3, 0.4], { dt: 0.1 }, [0.3, 0.4]],
    [[-1, 0], { dt: 10 }, [-10, 0]],
  ])("%j with %j", async (times, options, expected) => {
    expect(await startsOf(times, options)).toEqual(expected);
  });

  test("numbers meet clocks by their unit, and a guessed unit is reported", async () => {
    const both = async (timeUnit?) =>
      windowEvents({
        dt: "1 hr",
        tables: [
          { name: "a", data: await read("id,t\nA,00:30"), id: "id", time: "t" },
          { name: "b", data: await read("id,t\nA,90"), id: "id", time: "t", timeUnit },
        ],
      });
    const windows = await both("minutes");
    expect(windows.toTable().toColumns()).toMatchObject({ "a/count": [1, 0], "b/count": [0, 1] });
    expect([codes(windows), codes(await both())]).toEqual([[], ["ASSUMED_SECONDS"]]);
  });
});

describe("partitions", () => {
  const many = (length) => `id,t\n${Array.from({ length }, (_, id) => `${id},0`).join("\n")}`;
  const split = async (length, seed?) =>
    (await windowsOf(many(length), {}, { partitions: undefined, seed })).partitions;

  test("follow the shares and the seed, and not the other entities", async () => {
    const partitions = await split(5000);
    for (const [name, share] of Object.entries({ train: 0.8, validation: 0.1, test: 0.1 }))
      expect(partitions.filter((own) => own === name).length / 5000).toBeCloseTo(share, 1.5);
    expect(await split(100)).toEqual(partitions.slice(0, 100));
    expect(await split(100, 1)).not.toEqual(partitions.slice(0, 100));
  });

  test("vocabularies and scales come from train alone", async () => {
    const text = "id,t,c,x\nA,0,a,1\nA,10,b,3\nB,0,y,1000\nB,1,z,1000\nB,2,a,1000";
    const windows = await windowsOf(text, {}, { partitions: { test: ["B"] } });
    expect(windows.toTable().toColumns()["t/avg_c=(other)"]).toEqual([0, 0, 2 / 3]);
    const { encoding } = await toSequences(windows, { labels: ["t/avg_x"], offsets: [1] });
    expect(encoding.labels).toMatchObject([{ center: 2, scale: 1 }]);
  });

  test("new entities get the earlier features", async () => {
    const long = { variable: "k", value: "v" };
    const earlier = await windowsOf("id,t,k,v\nA,0,c,a\nA,0,x,5", long);
    const t = await read("id,t,k,v\nN,0,c,b\nN,1,y,1");
    const windows = await windowAgain(earlier.schema, { t }, {});
    expect(windows.toTable().names).toEqual(earlier.toTable().names);
    expect(windows.toTable().toRows()).toMatchObject([{ "t/avg_c=(other)": 1, "t/avg_x": null }]);
    expect(codes(windows)).toEqual(["NEW_VARIABLES", "NEW_CATEGORIES"]);
  });
});

describe("sequences", () => {
  test("labels are masked where they are missing or past the end", async () => {
    const sequences = await toSequences(await vitals(), {
      labels: ["vitals/avg_HR"],
      offsets: [1],
    });
    const { labels, labelMask } = sequences.batch([0]);
    const [{ center, scale }] = sequences.encoding.labels;
    expect([...labelMask]).toEqual([1, 0, 1, 0]);
    expect([0, 2].map((step) => Math.round(labels[step] * scale + center))).toEqual([90, 70]);
  });

  test("a gap gives the last value, a flag and its age; padding is masked", async () => {
    const text = "id,t,x,w\nA,0,1,p\nA,1,1,q\nA,30,3,\nB,0,,r";
    const windows = await windowsOf(
      text,
      { columns: { w: "hdc" } },
      { partitions: { test: ["B"] } },
    );
    const sequences = await toSequences(windows, { labels: ["t/avg_x"], offsets: [1] });
    const { inputs, mask, bags } = sequences.batch([0, 1]);
    const own = sequences.encoding.inputs;
    const input = (kind) => {
      const at = own.findIndex((other) => other.feature === "t/avg_x" && other.kind === kind);
      return [...inputs.filter((_, index) => index % own.length === at)];
    };
    expect([...mask]).toEqual([1, 1, 1, 1, 1, 0, 0, 0]);
    expect(input("value")).toEqual([-1, -1, -1, 1, 0, 0, 0, 0]);
    expect(input("seen")).toEqual([1, 0, 0, 1, 0, 0, 0, 0]);
    expect(input("since").map((age) => Math.round(Math.expm1(age)))).toEqual([
      0, 1, 2, 0, 1, 0, 0, 0,
    ]);
    expect([...bags[0].offsets]).toEqual([0, 2, 4, 6, 8, 9, 9, 9, 9]);
    expect([...bags[0].tokens]).toEqual([1, 2, 1, 2, 1, 2, 1, 2, 0]);
  });

  test("outlier bounds are quantiles of the training windows", async () => {
    const x = [-900, 1, 2, 3, 4, 5, 6, 7, 8, 9, 900];
    const data = Table.fromColumns({ id: x.map(() => "A"), t: x.map((_, at) => at), x });
    const windows = await windowEvents({
      dt: 1,
      tables: [{ name: "t", data, id: "id", time: "t" }],
    });
    const options = { labels: ["t/avg_x"], offsets: [1], outliers: 0.1 };
    const { inputs } = (await toSequences(windows, options)).encoding;
    expect(inputs[0]).toMatchObject({ low: 1, high: 9, center: 5 });
  });
});

test.each([
  ["id,t\nA,1\nA,soon\nA,3", {}, {}, /^BAD_TIME: .*line 3, column "t" \("soon"\)/],
  ["id,t\nA,2024-01-01\nA,2024-02-30", {}, {}, /^BAD_TIME: .*line 3.*not a date/],
  ["id,t\nA,00:10\nA,00:61", {}, {}, /^BAD_TIME: .*line 3/],
  ["id,t,x\nA,1,1\nA,,2", {}, {}, /^BAD_TIME: .*line 3.*empty/],
  ["id,t\nA,1\nA,inf", {}, {}, /^BAD_TIME: .*line 3.*not finite/],
  ["id,t\nA,01/02/2024", {}, {}, /^AMBIGUOUS_DATES/],
  ["id,a,b\nA,1,2\nA,5,4", { time: ["a", "b"] }, {}, /^BAD_TIME: .*line 3.*ends before/],
  ["id,t\nA,1\n,2", {}, {}, /^BAD_VALUE: .*line 3.*id is empty/],
  ["id,t,x\nA,1,1\nA,1,2\nA,1,3\nA,1,4o", {}, {}, /^BAD_VALUE: .*line 5.*"4o"/],
  [
    "id,t,k,v\nA,1,y,5\nA,1,x,1\nA,1,x,2",
    { variable: "k", value: "v", columns: { x: "bin" } },
    {},
    /^BAD_VALUE: .*line 4.*not 0 or 1/,
  ],
  ["id,t,x\nA,1,1", { columns: { y: "real" } }, {}, /^UNKNOWN_COLUMN: .*"y".*has "x"/],
  ["id,t,x\nA,1,1", { columns: { x: "float" } }, {}, /^BAD_OPTION: .*real, bin, ldc, hdc/],
  ["id,t,k,v\nA,1,x,5\nA,1,x,inf", { variable: "k", value: "v" }, {}, /^BAD_VALUE: .*line 3/],
  ["id,t", {}, {}, /^EMPTY_INPUT/],
  ["id,t\nA,1", {}, { dt: 0 }, /^BAD_OPTION: dt must be/],
  ["id,t\nA,1", {}, { dt: "5 m" }, /^BAD_OPTION: dt must be/],
  ["id,t\nA,1", {}, { origin: "noon" }, /^BAD_OPTION: origin must be/],
  ["id,t\nA,1", {}, { partitions: { train: 0.5, test: 0.1 } }, /add up to 1/],
  ["id,t\nA,1", {}, { partitions: { train: ["A"], test: ["A"] } }, /in both/],
  ["id,t\nA,1924-01-01\nA,2024-01-01", {}, { dt: "1 s" }, /^LIMIT_EXCEEDED: .*"A" run from 1924/],
  ["id,t\nA,1\nA,2", {}, { dt: 1e-300 }, /^LIMIT_EXCEEDED/],
  ["id,t\nA,0\nA,1e300", {}, { origin: "first" }, /^LIMIT_EXCEEDED/],
])("refuses %j with %j and %j", async (text, table, options, expected) => {
  expect(await failure(windowsOf(text, table, options))).toMatch(expected);
});

test("refuses a repeated static id, with both lines", async () => {
  const tables = [
    { name: "s", data: await read("id,x\nA,1\nB,2\nA,3"), id: "id" },
    { name: "t", data: await read("id,t\nA,1"), id: "id", time: "t" },
  ];
  expect(await failure(windowEvents({ dt: 1, tables }))).toMatch(
    /^DUPLICATE_ROWS: .*line 4.*"A" is also on line 2/,
  );
});
