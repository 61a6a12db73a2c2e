import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { explore } from "../src/explore/index.js";
import { Table, toPanel } from "../src/index.js";

// Written by bench/fixtures/explore.py.
const peers = JSON.parse(readFileSync(new URL("fixtures/explore.json", import.meta.url), "utf8"));

/** A panel from each series' columns. A column that is not a list is static. */
function panelOf(series, options = {}) {
  const rows = Object.entries(series).flatMap(([id, { from = 0, ...columns }]) =>
    columns.target.map((_, step) => ({
      id,
      t: from + step,
      ...Object.fromEntries(
        Object.entries(columns).map(([name, own]) => [name, Array.isArray(own) ? own[step] : own]),
      ),
    })),
  );
  return toPanel(Table.fromRows(rows), { id: "id", time: "t", target: "target", ...options });
}

const noise = (length, seed) =>
  fc
    .sample(fc.noBias(fc.integer({ min: 0, max: 1e6 })), { numRuns: length, seed })
    .map((n) => n / 1e6);
const messages = ({ data }) => data.summary.exclusions.map(({ message }) => message).join("\n");

describe.each(peers.cases.map((peer, order) => ({ order, ...peer })))(
  "a target that needs $order differences",
  ({ order, columns, links }) => {
    it("has the links that scikit-learn, SciPy and statsmodels find", async () => {
      const panel = await panelOf({ a: columns }, { categorical: ["label"] });
      const rows = (await explore(panel, { timeLags: peers.lags })).correlations.toRows();
      expect(rows).toHaveLength(links.length);
      for (const [at, { mi, pearson, spearman, ...exact }] of links.entries()) {
        const near = (value) => (value === null ? null : expect.closeTo(value, 10));
        expect(rows[at]).toMatchObject({
          ...exact,
          targetDifferences: order,
          pearson: near(pearson),
          spearman: near(spearman),
          miScore: near(Math.sqrt(1 - Math.exp(-2 * rows[at].mi))),
        });
        // The range of scikit-learn's answers over 20 seeds, which is one number unless values tie.
        expect(rows[at].mi).toBeGreaterThan(mi[0] - 1e-9);
        expect(rows[at].mi).toBeLessThan(mi[1] + 1e-9);
      }
    });
  },
);

describe("a small panel", async () => {
  const panel = await panelOf({
    a: { target: [1, 3, 1, 3, 1, 3, 1, 3], kind: "x", size: 5 },
    b: { target: [0, 0, null, 0, 8, 0, 0, 0], kind: "x", size: 7 },
    c: { target: [5, 5, 5], from: 2, kind: "__proto__", size: 7 },
    d: { target: [-1, -3], from: 6, kind: "__proto__", size: 7 },
  });
  const found = await explore(panel, { season: 1 });
  const { summary, groups, statistics, timeline } = found.data;

  it("counts gaps, zeros and odd series", () => {
    expect(summary).toMatchObject({
      series: 4,
      values: 20,
      start: 0,
      end: 7,
      lengths: { shortest: 2, median: 5.5, longest: 8 },
      gaps: { values: 1, examples: ["b"] },
      zeros: { values: 6, examples: ["b"] },
      negatives: { values: 2, examples: ["d"] },
      constant: { examples: ["c"] },
      endedEarly: { examples: ["c"] },
      short: { series: 4 },
    });
    expect(timeline).toMatchObject({
      total: [1, 3, 6, 8, 14, 3, 0, 0],
      series: [2, 2, 2, 3, 3, 2, 3, 3],
    });
    // Deviations of ±1, eight times.
    const deviation = expect.closeTo(Math.sqrt(8 / 7), 12);
    expect(found.series.toRows()[0]).toMatchObject({
      id: "a",
      total: 16,
      mean: 2,
      median: 2,
      deviation,
    });
  });

  it("splits by each static column, fewest levels first", () => {
    expect(groups.map(({ column }) => column)).toEqual([null, "kind", "size", "id"]);
    const [, { levels, series, statistics: own }] = groups;
    expect([levels, series, own.totals]).toEqual([
      ["__proto__", "x"],
      [2, 2],
      [11, 24],
    ]);
    expect(statistics.pairs[0]).toEqual({
      first: 1,
      second: 2,
      series: [
        [0, 2],
        [1, 1],
      ],
    });
    expect(own.mean[0]).toEqual([-2, -0.25, 1.5, 3.25, 5]);
    // The variations are 0.53 (a), √7 (b) and 0 (c).
    expect(own.totalByVariation).toEqual([
      [15, 0, 0, 0, 0, 0, 0, 0, 0, 0],
      [0, 16, 0, 0, 0, 0, 0, 8, 0, 0],
    ]);
    expect(own.nonzero[1]).toEqual([0, 1, 0, 0, 0, 0, 0, 0, 0, 1]);
    expect(statistics.quarters).toEqual([
      [0, 1],
      [2, 3],
      [4, 5],
      [6, 7],
    ]);
    // Only a varies in the first quarter: √2 / 2, in the fourth bin of 0.2.
    expect(own.variationByQuarter[0][1].indexOf(1)).toBe(3);
    expect(messages(found)).toMatch(/variation leave out 1 series .*: "d"\./);
  });

  it("is plain JSON", () => {
    expect(JSON.parse(JSON.stringify(found.data))).toEqual(found.data);
  });

  it("plots named series, or each stratum's largest and smallest", async () => {
    const labels = async (options) =>
      (await explore(panel, options)).data.samples.map(({ label }) => label);
    expect(await labels({ ids: ["d", "a"] })).toEqual(["d", "a"]);
    expect(await labels({ nSamples: 2 })).toEqual(["a", "d"]);
    expect(await labels({ nSamples: 1, strata: ["kind"] })).toEqual(["c", "a"]);
  });

  it.each([
    [{ ids: ["e"] }, /no series "e". Choose from "a"/],
    [{ strata: ["target"] }, /not an id or a static column. Choose from "id"/],
    [{ timeLags: [0.5] }, /timeLags must be whole numbers/],
    [{ charts: ["maps"] }, /one of statistics, correlations, mi/],
    [{ signal: AbortSignal.abort() }, /aborted/],
  ])("refuses %j", async (options, message) => {
    await expect(explore(panel, options)).rejects.toThrow(message);
  });
});

it("finds a planted season and the covariates that drive the target, at any thread count", async () => {
  const series = Array.from({ length: 30 }, (_, at) => {
    const [lead, idle, shock, draw] = [0, 1, 2, 3].map((part) => noise(96, 4 * at + part));
    const deal = draw.map((value) => (value < 0.3 ? "yes" : "no"));
    const target = shock.map(
      (shock, t) => shock / 2 + 2 * (lead[t - 1] ?? 0) + 2 * (deal[t] === "yes") + (t % 8 < 4),
    );
    return [`s${at}`, { target, idle, lead, deal }];
  });
  const panel = await panelOf(Object.fromEntries(series));
  const one = await explore(panel, { threads: 1, season: 8 });
  const { covariates, seasons } = one.data.summary;
  const verdicts = Object.fromEntries(
    covariates.map(({ name, matters, best }) => [name, matters && best.lag]),
  );
  expect(verdicts).toEqual({ lead: 1, deal: 0, idle: false });
  expect(seasons[0].seasonal).toBeGreaterThan(10);
  expect(await explore(panel, { threads: 3, season: 8 })).toEqual(one);
  const plain = await explore(panel, { charts: ["correlations"] });
  expect(plain.data.statistics).toBeNull();
  expect(plain.correlations.toRows()[0]).toMatchObject({
    pearson: one.correlations.toRows()[0].pearson,
    mi: null,
  });
});

it("pairs by time across gaps, and says why a link is not measured", async () => {
  const x = noise(60, 1);
  const echo = x.map((_, t) => (t % 10 === 5 ? null : (x[t - 1] ?? 0)));
  const panel = await panelOf({
    echo: { target: echo, x },
    flat: { target: x.map(() => 2), x },
    line: { target: x.map((_, t) => 0.1 * t), x },
    short: { target: x.slice(0, 10), x },
    unmoved: { target: x, x: x.map(() => 1) },
  });
  const found = await explore(panel, { timeLags: [1], maxStaticColLevels: 4 });
  expect(found.correlations.toRows()[0]).toMatchObject({
    pairs: 53,
    pearson: expect.closeTo(1, 12),
  });
  expect(found.correlations.toColumns().omitted).toEqual([
    null,
    "constant target",
    "constant target",
    "short series",
    "constant covariate",
  ]);
  for (const part of [
    /under 11 values: "short"/,
    /"flat", "line"/,
    /"x" in 1 series/,
    /"id" \(5 levels/,
  ]) {
    expect(messages(found)).toMatch(part);
  }
});

it("counts every series in each histogram, or names it as left out", async () => {
  const values = fc.array(fc.oneof(fc.integer({ min: -3, max: 9 }), fc.constant(1e12)), {
    minLength: 2,
  });
  const property = fc.asyncProperty(fc.array(values, { minLength: 1 }), async (all) => {
    const panel = await panelOf(
      Object.fromEntries(all.map((target, at) => [`s${at}`, { target }])),
    );
    const found = await explore(panel);
    const left = Number(/variation leave out (\d+)/.exec(messages(found))?.[1] ?? 0);
    for (const { statistics } of found.data.groups) {
      const sum = (name) => statistics[name].flat().reduce((a, b) => a + b);
      expect([sum("length"), sum("nonzero"), sum("variation") + left]).toEqual(
        Array(3).fill(all.length),
      );
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
