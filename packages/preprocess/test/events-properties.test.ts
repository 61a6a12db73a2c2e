import fc from "fast-check";
import { expect, test } from "vitest";
import { toSequences, windowEvents } from "../src/events/index.js";
import { Table } from "../src/index.js";

const LEVELS = ["a", "b", "c"];
const TYPES = { x: "real", b: "bin", c: "ldc", h: "hdc" };

/** Small whole times, so that many fall on an edge. */
const row = fc.record({
  id: fc.constantFrom("A", "B", "C"),
  from: fc.integer({ min: -12, max: 24 }),
  length: fc.nat(9),
  x: fc.option(fc.integer({ min: -50, max: 50 })),
  b: fc.option(fc.nat(1)),
  c: fc.option(fc.constantFrom(...LEVELS)),
  h: fc.option(fc.constantFrom(...LEVELS)),
});
const problem = fc.record({
  instants: fc.array(row, { minLength: 1, maxLength: 25 }),
  intervals: fc.array(row, { minLength: 1, maxLength: 12 }),
  dt: fc.integer({ min: 1, max: 7 }),
  origin: fc.oneof(fc.constant("first"), fc.integer({ min: -5, max: 5 })),
  /** The times are given in tenths or hundredths too, which floats cannot hold exactly. */
  divisor: fc.constantFrom(1, 10, 100),
  threads: fc.integer({ min: 1, max: 5 }),
});

function windowsOf({ instants, intervals, dt, origin, divisor, threads }) {
  const data = (rows, isInterval) =>
    Table.fromRows(
      rows.map(({ from, length, ...rest }) => ({
        ...rest,
        from: from / divisor,
        ...(isInterval && { to: (from + length) / divisor }),
      })),
    );
  return windowEvents({
    tables: [
      { name: "i", data: data(instants), id: "id", time: "from", columns: TYPES },
      { name: "v", data: data(intervals, true), id: "id", time: ["from", "to"], columns: TYPES },
    ],
    dt: dt / divisor,
    origin: origin === "first" ? origin : origin / divisor,
    partitions: { train: 1 },
    threads,
  });
}

function featuresOf(name, rows, all) {
  const present = (key, from = rows) => from.flatMap((own) => own[key] ?? []);
  const over = (values, statistic) => (values.length > 0 ? statistic(values) : null);
  const mean = (values) => over(values, () => values.reduce((a, b) => a + b) / values.length);
  const share = (level) => mean(present("c").map((own) => Number(own === level)));
  const levels = LEVELS.filter((level) => present("c", all).includes(level));
  const features = {
    avg_x: mean(present("x")),
    min_x: over(present("x"), (values) => Math.min(...values)),
    max_x: over(present("x"), (values) => Math.max(...values)),
    avg_b: mean(present("b")),
    ...Object.fromEntries([...levels, "(other)"].map((level) => [`avg_c=${level}`, share(level)])),
    bag_h: over(present("h"), (values) => JSON.stringify(values.sort())),
    count: rows.length,
  };
  return Object.fromEntries(Object.entries(features).map(([key, own]) => [`${name}/${key}`, own]));
}

/** Asks every window about every row, in whole numbers. */
function bruteForce({ instants, intervals, dt, origin, divisor }) {
  return ["A", "B", "C"].flatMap((id) => {
    const [points, spans] = [instants, intervals].map((rows) =>
      rows.filter((own) => own.id === id),
    );
    const zero =
      origin === "first" ? Math.min(...[...points, ...spans].map((r) => r.from)) : origin;
    const windows = Array.from({ length: 100 }, (_, k) => {
      const start = zero + (k - 50) * dt;
      const holds = ({ from }) => from >= start && from < start + dt;
      const overlaps = (own) =>
        own.length === 0 ? holds(own) : own.from < start + dt && own.from + own.length > start;
      return {
        id,
        start: start / divisor,
        ...featuresOf("i", points.filter(holds), instants),
        ...featuresOf("v", spans.filter(overlaps), intervals),
      };
    });
    const hasRows = (window) => window["i/count"] + window["v/count"] > 0;
    return windows.slice(
      Math.max(0, windows.findIndex(hasRows)),
      windows.findLastIndex(hasRows) + 1,
    );
  });
}

const check = (property, numRuns) => fc.assert(property, { seed: 7, numRuns });

test("windows of instants and intervals are those that brute force gives", () =>
  check(
    fc.asyncProperty(problem, async (given) => {
      expect((await windowsOf(given)).toTable().toRows()).toEqual(bruteForce(given));
    }),
    200,
  ));

test("a long table gives what the wide one does, in any order of rows and at any thread count", () => {
  const reading = fc.record({
    id: fc.nat(2),
    t: fc.nat(30),
    k: fc.constantFrom("x", "y"),
    v: fc.integer({ min: 200, max: 20_000 }).map((cents) => cents / 100),
  });
  const build = async (rows, table, threads) => {
    const tables = [{ name: "t", data: Table.fromRows(rows), id: "id", time: "t", ...table }];
    return (await windowEvents({ dt: 10, tables, threads })).toTable().toColumns();
  };
  return check(
    fc.asyncProperty(
      fc.array(reading, { minLength: 1, maxLength: 60, size: "max" }),
      async (rows) => {
        const wide = rows.map(({ k, v, ...rest }) => ({ ...rest, [k]: v })).reverse();
        expect(await build(rows, { variable: "k", value: "v" }, 1)).toEqual(
          await build(wide, {}, 3),
        );
      },
    ),
    60,
  );
});

test("a label is the feature so many windows later, in any stretch of a batch", () =>
  check(
    fc.asyncProperty(problem, fc.nat(3), async (given, skipped) => {
      fc.pre(given.instants.some(({ x }) => x !== null));
      const [windows, expected, offsets] = [await windowsOf(given), bruteForce(given), [3, 1]];
      const sequences = await toSequences(windows, { labels: ["i/max_x"], offsets });
      const [{ center, scale }] = sequences.encoding.labels;
      const stretches = windows.ids.map((_, entity) => {
        const to = windows.length(entity);
        return { entity, from: Math.min(skipped, to - 1), to };
      });
      const { steps, labels, labelMask } = sequences.batch(stretches);
      const wanted = stretches.flatMap(({ entity, from }) => {
        const own = expected.filter(({ id }) => id === windows.ids[entity]);
        return Array.from({ length: steps }, (_, step) =>
          offsets.map((offset) => own[from + step + offset]?.["i/max_x"] ?? null),
        ).flat();
      });
      const original = (label, at) =>
        labelMask[at] ? Math.round(label * scale + center) + 0 : null;
      expect(Array.from(labels, original)).toEqual(wanted);
    }),
    60,
  ));
