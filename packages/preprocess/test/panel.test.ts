import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fillGaps, futureRows, inspect, Table, toPanel } from "../src/index.js";
import { failure, panelOf, read, valuesOf } from "./helpers.js";

const { NaN: GAP } = Number;
const rolesOf = async (rows, options?) =>
  Object.fromEntries(
    (await inspect(Table.fromRows(rows), options)).columns.map(({ name, role }) => [name, role]),
  );
const cross = (ids, length, row) =>
  ids.flatMap((id, s) => Array.from({ length }, (_, t) => row(id, t, s)));

describe("roles", () => {
  test("ids are the fewest columns that tell series apart", async () => {
    const rows = cross(
      [
        ["N", "x"],
        ["N", "y"],
        ["S", "x"],
        ["E", "x"],
      ],
      9,
      ([region, item], t, s) => ({
        country: region === "N" ? "A" : "B",
        region,
        item,
        number: s,
        weather: ["sun", "rain"][(t * (s + 1)) % 2],
        t,
        value: t + s,
        price: t * 1.5,
      }),
    );
    expect(await rolesOf(rows)).toEqual({
      country: "static",
      region: "id",
      item: "id",
      number: "static",
      weather: "past",
      t: "time",
      value: "target",
      price: "past",
    });
  });

  test("whole numbers can be ids", async () => {
    const rows = cross([4, 8, 15], 9, (store, t) => ({
      store,
      day: `2024-01-0${t + 1}`,
      visits: store * 100 + t,
      sales: t,
    }));
    expect(await rolesOf(rows, { target: "sales" })).toEqual({
      store: "id",
      day: "time",
      visits: "past",
      sales: "target",
    });
  });

  test("series that never overlap are not merged silently", async () => {
    const rows = "a,1,5\na,2,6\nb,3,7\nb,4,8";
    expect(valuesOf(await panelOf(`series,t,y\n${rows}`))).toEqual({ a: [5, 6], b: [7, 8] });
    expect(await failure(panelOf(`plant,t,y\n${rows}`))).toMatch(/AMBIGUOUS_ROLE.*"plant".*--id/);
    expect(valuesOf(await panelOf(`plant,t,y\n${rows}`, { id: [] }))).toEqual({ y: [5, 6, 7, 8] });
  });

  test("a covariate that happens to split a duplicate is not taken for an id", async () => {
    const rows = Array.from({ length: 20 }, (_, t) => `${t},${t % 3 ? "on" : "off"},1`);
    expect(await failure(panelOf(`t,promo,y\n${rows.join("\n")}\n4,off,7`))).toMatch(
      /AMBIGUOUS_ROLE.*"promo".*duplicates/,
    );
  });

  test("an unclear role lists the candidates", async () => {
    expect(await failure(panelOf("t,units,price\n1,2,3\n2,3,4"))).toMatch(
      /AMBIGUOUS_ROLE.*"units", "price".*--target/,
    );
    expect(await failure(panelOf("t,y\n1,2", { target: "sales" }))).toMatch(
      /no column "sales". Its columns are "t", "y"/,
    );
    expect(await failure(panelOf("t,y\n1,2", { target: "y", known: ["y"] }))).toMatch(
      /as target and as known/,
    );
    expect(await failure(panelOf("a,2024-01-01,5\na,2024-01-02,6"))).toMatch(/no header/);
  });

  test("pitfall 9: declared roles outrank guessed types", async () => {
    const panel = await panelOf("shop,t,y,code\n1,1,38,5\n1,2,012,6\n1,3,40,5", {
      id: "shop",
      target: "y",
      categorical: ["code"],
    });
    expect(valuesOf(panel)).toEqual({ 1: [38, 12, 40] });
    expect(panel.covariates[0].levels).toEqual(["5", "6"]);
  });

  test("a word among numbers is an error, not a category", async () => {
    const text = (bad) =>
      `t,y,price\n${Array.from({ length: 20 }, (_, t) => (t === 5 ? `5,${bad}` : `${t},1,2.5`)).join("\n")}`;
    expect(await failure(panelOf(text("many,2.5")))).toMatch(
      /line 7, column "y": "many" is not a number/,
    );
    expect(await failure(panelOf(text("1,ca. 3")))).toMatch(
      /line 7, column "price": "ca. 3".*--ignore/,
    );
    expect(await failure(panelOf(text("inf,2.5")))).toMatch(/line 7, column "y": Infinity/);
    expect(await failure(panelOf("t;y\n1;1.234\n2;5"))).toMatch(
      /AMBIGUOUS_NUMBERS.*line 2.*--decimal/,
    );
  });
});

describe("rows", () => {
  const twice =
    "id,day,y\nA,2024-03-02,1\nA,2024-03-03,5\nB,2024-03-02,2\nB,2024-03-03,2\nA,2024-03-03,7";

  test("pitfall 4: a repeated time is refused, naming the id, the time and the lines", async () => {
    expect(await failure(panelOf(twice))).toMatch(
      /DUPLICATE_ROWS.*line 3 and line 6 both have id "A", day "2024-03-03".*--duplicates/,
    );
  });

  test.each([
    ["sum", 12],
    ["mean", 6],
    ["last", 7],
  ])("pitfall 4: or merged by %s", async (duplicates, value) => {
    expect(valuesOf(await panelOf(twice, { duplicates }))).toEqual({ A: [1, value], B: [2, 2] });
  });

  test("pitfall 7: the order of the rows does not matter", async () => {
    const rows = cross(["H10", "H2", "h2"], 6, (id, t, s) => ({
      id,
      t: t + s,
      y: t * (s + 1),
      x: t - s,
    }));
    const { keys, target, starts, covariates } = await toPanel(Table.fromRows(rows));
    expect(keys.toColumns().id).toEqual(["h2", "H2", "H10"]);
    await fc.assert(
      fc.asyncProperty(fc.shuffledSubarray(rows, { minLength: rows.length }), async (shuffled) => {
        const panel = await toPanel(Table.fromRows(shuffled));
        expect([panel.keys.toRows(), panel.target, panel.starts, panel.covariates]).toEqual([
          keys.toRows(),
          target,
          starts,
          covariates,
        ]);
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  test("a series with no value is named", async () => {
    const panel = await panelOf("id,t,y\na,1,\na,2,\nb,1,4\nb,2,5");
    expect(valuesOf(panel)).toEqual({ b: [4, 5] });
    expect(panel.warnings).toEqual([
      { code: "SKIPPED_SERIES", message: expect.stringContaining('"a"') },
    ]);
  });

  test("a hold-out has none of the later targets, but their known values", async () => {
    const panel = await panelOf("id,t,y,price\na,1,1,10\na,2,2,20\na,3,3,30\na,4,4,40\nb,1,9,90", {
      known: ["price"],
    });
    const { training, series, actual } = panel.holdOut(2, 1);
    expect([series, [...actual], [...training.covariates[0].future]]).toEqual([[0], [3], [30]]);
    expect([...new Float64Array(training.target.buffer)]).toEqual([1, 2]);
  });
});

describe("covariates", () => {
  const history = "id,t,y,price\na,1,5,1\na,2,6,2\nb,1,7,3\nb,2,8,4\n";

  test("last rows with an empty target make a column known", async () => {
    const panel = await panelOf(`${history}a,3,,5\nb,3,,6\n`, { horizon: 1 });
    expect(panel.covariates).toMatchObject([{ role: "known", future: Float64Array.of(5, 6) }]);
  });

  test("a future table is matched by id and time, in any order", async () => {
    const future = await read("t,id,price\n4,b,9\n3,b,8\n3,a,6\n4,a,7\n9,a,0\n3,other,0");
    expect([...(await panelOf(history, { horizon: 2, future })).covariates[0].future]).toEqual([
      6, 7, 8, 9,
    ]);
  });

  test("pitfall 16: missing future rows are listed, and can be built", async () => {
    const future = await read("id,t,price\na,3,1\na,4,1\nb,3,1\nb,4,1\nb,5,1");
    expect(await failure(panelOf(history, { horizon: 3, future }))).toMatch(
      /MISSING_FUTURE.*"price".*1 future row: "a" at 5\..*--future-rows 3/,
    );
    expect(futureRows(await panelOf(history), 2).toColumns()).toEqual({
      id: ["a", "a", "b", "b"],
      t: [3, 4, 3, 4],
    });
  });

  test("columns of side tables that are not used are named", async () => {
    const panel = await panelOf(history, {
      future: await read("id,t,prize\na,3,1"),
      static: await read("id,price\na,1\nb,2"),
    });
    expect(panel.warnings).toEqual([
      { code: "IGNORED_COLUMNS", message: expect.stringMatching(/"prize".*"price"/) },
    ]);
  });

  test("a static table joins on the ids that it has", async () => {
    const panel = await panelOf("shop,item,t,y\n1,x,1,1\n1,y,1,1\n2,x,1,1\n3,x,1,1", {
      id: ["shop", "item"],
      static: await read("shop,area\n2,50\n1,70"),
    });
    expect([...panel.covariates[0].values]).toEqual([70, 70, 50, GAP]);
    expect(panel.warnings[0].message).toContain('"3 / x"');
  });
});

describe("gaps", () => {
  test("pitfall 8: each policy fills the target and keeps the columns aligned", async () => {
    const panel = await panelOf("t,y,x\n1,3,10\n2,,20\n3,5,");
    const filled = await fillGaps(panel);
    expect([[...filled.target], [...filled.observed], [...filled.covariates[0].values]]).toEqual([
      [3, 3, 5],
      [1, 0, 1],
      [10, 20, 20],
    ]);
    expect(await fillGaps(panel, { fill: "zero" })).toMatchObject({
      target: Float64Array.of(3, 0, 5),
      observed: undefined,
    });
    expect(await failure(fillGaps(panel, { fill: "error" }))).toMatch(/GAPS.*"y" at 2/);
  });

  test("a similar series lends its movement at the gapped series' level", async () => {
    const shape = [4, 9, 2, 8, 3, 16, 5];
    const rows = cross(["gapped", "twin", "unlike"], 7, (id, t) => ({
      id,
      t,
      y: { gapped: t === 5 ? null : shape[t], twin: 128 * shape[t], unlike: 20 - shape[t] }[id],
    }));
    const panel = await toPanel(Table.fromRows(rows));
    expect((await fillGaps(panel)).values(0)[5]).toBe(16);
    expect((await fillGaps(panel, { fill: "previous" })).values(0)[5]).toBe(3);
  });
});

test.each([1, 2])("a series whose last target is empty is named at horizon %i", async (horizon) => {
  const panel = await panelOf("id,t,y\na,1,5\na,2,6\na,3,7\nb,1,5\nb,2,6\nb,3,", { horizon });
  expect(panel.warnings.find(({ code }) => code === "EMPTY_LAST_ROWS").message).toMatch(
    /1 series.*"b"/,
  );
});

test("ids come in the same order as numbers and as their text", async () => {
  const id = fc.oneof(
    fc.integer({ min: -20, max: 120 }),
    fc.double({ min: -1e12, max: 1e12, noNaN: true }),
  );
  const orderOf = async (ids) => {
    const table = Table.fromRows(cross(ids, 2, (shop, t) => ({ shop, t, y: 1 })));
    const panel = await toPanel(table, { id: "shop", time: "t", target: "y" });
    return ids.map((_, series) => panel.label(series));
  };
  expect(await orderOf([10, 9, 100])).toEqual(["9", "10", "100"]);
  await fc.assert(
    fc.asyncProperty(fc.uniqueArray(id, { minLength: 1, selector: String }), async (ids) => {
      expect(await orderOf(ids)).toEqual(await orderOf(ids.map(String)));
    }),
    { seed: 1, numRuns: 30 },
  );
});

test.each([
  ["a number", { a: [7, 7, GAP, GAP] }, "a"],
  ["a text", { a: ["x", "x", "", ""] }, "a"],
  ["the second of two", { a: ["x", "y", "x", "y"], b: [7, 7, GAP, GAP] }, "b"],
])("the first empty id is named when it is %s", async (_, ids, column) => {
  const table = Table.fromColumns({ ...ids, t: [1, 2, 3, 4], y: [1, 2, 3, 4] });
  await expect(toPanel(table, { id: Object.keys(ids), time: "t", target: "y" })).rejects.toThrow(
    new RegExp(`row 3.*"${column}".*the id is empty`, "i"),
  );
});
