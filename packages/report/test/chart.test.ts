import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toPoints } from "../src/chart/plot.js";
import { thinBand, thinLine } from "../src/chart/thin.js";
import { formatTimes } from "../src/chart/time.js";
import { timeTicks } from "../src/chart/time-axis.js";
import { valueAxis } from "../src/chart/value-axis.js";
import { fanOf } from "../src/forecast/bands.js";
import { formatNumber } from "../src/page/numbers.js";
import { month, range } from "./sample.js";

const words = (ticks: readonly { label: readonly string[] }[]) =>
  ticks.map(({ label }) => label.join(" ").trim());

describe("the value axis", () => {
  it("uses round, short labels", () => {
    expect(words(valueAxis([-0.1, 0.3]).ticks).join(" ")).toBe("−0.1 0 0.1 0.2 0.3");
    expect(words(valueAxis([1e6, 2.4e6]).ticks).join(" ")).toBe("1M 1.5M 2M 2.5M");
  });

  it("encloses any values, with labels that differ", () => {
    const value = fc.double({ min: -1e307, max: 1e307, noNaN: true });
    const near = fc.tuple(value, fc.integer({ min: 0, max: 16 }));
    const values = fc.oneof(
      fc.array(value, { minLength: 1 }),
      near.map(([x, digits]) => [x, x * (1 + 10 ** -digits)]),
    );
    fc.assert(
      fc.property(values, (numbers) => {
        const { ticks, place } = valueAxis(numbers);
        expect(new Set(words(ticks)).size).toBe(ticks.length);
        expect(ticks.length).toBeLessThanOrEqual(8);
        for (const x of numbers) expect(Math.abs(place(x) - 0.5)).toBeLessThan(0.501);
      }),
      { seed: 7, numRuns: 2000 },
    );
  });
});

describe("the time axis", () => {
  it("marks the starts of years", () => {
    const ticks = timeTicks(range(50, month), 350);
    expect(ticks.map(({ at }) => at)).toEqual([12, 24, 36, 48]);
    expect(words(ticks)).toEqual(["2021", "2022", "2023", "2024"]);
  });

  it("repeats an hour when the clocks go back", () => {
    const times = ["01:00:00+02:00", "02:00:00+02:00", "02:00:00+01:00"];
    const ticks = timeTicks(
      times.map((time) => `2023-10-29T${time}`),
      350,
    );
    expect(words(ticks)).toEqual(["01:00 29 Oct 2023", "02:00", "02:00"]);
  });

  it("has a few ticks at any frequency and length", () => {
    for (const seconds of [1, 900, 3600, 86400, 7 * 86400, 91 * 86400, 365 * 86400]) {
      for (let length = 2; length < 400; length += 3) {
        const times = range(length, (i) => new Date(1.6e12 + i * seconds * 1000).toISOString());
        const { length: count } = timeTicks(times, 350);
        expect(count).toBeGreaterThanOrEqual(2);
        expect(count).toBeLessThanOrEqual(6);
      }
    }
  });

  it("names only as much of a date as varies", () => {
    expect(formatTimes(["2019-01-01", "2020-01-01"])).toEqual(["2019", "2020"]);
    expect(formatTimes(["2020-01-31", "2020-02-29"])).toEqual(["Jan 2020", "Feb 2020"]);
    expect(formatTimes(["2020-01-31", "2020-02-01"])).toEqual(["31 Jan 2020", "1 Feb 2020"]);
  });
});

describe("bands", () => {
  const labels = (levels: number[]) => fanOf(levels).bands.map(({ label }) => label);

  it("pairs levels from the outside in", () => {
    expect(labels([0.025, 0.25, 0.5, 0.75, 0.975])).toEqual(["95% range", "50% range"]);
    expect(labels([0.5, 0.9])).toEqual(["40% range (50% chance below, 10% above)"]);
  });

  it("draws an unpaired level as a line", () => {
    expect(fanOf([0.9])).toMatchObject({ bands: [], single: { index: 0 } });
    expect(fanOf([0.5, 0.9, 0.99]).single?.index).toBe(1);
    expect(fanOf([0.1, 0.5, 0.9]).single).toBeNull();
  });

  it("keeps the outermost of many", () => {
    const many = labels(range(99, (i) => (i + 1) / 100));
    expect(many).toHaveLength(4);
    expect(many[0]).toBe("98% range");
  });
});

describe("thinning", () => {
  it("keeps a line's peaks, gaps and ends", () => {
    const thinned = thinLine(toPoints([2, 2, 9, 2, 1, 2, 2, 3, null, 4]), 10);
    expect(thinned.map(({ y }) => y)).toEqual([2, 9, 1, 3, null, 4]);
  });

  it("never narrows a band", () => {
    const spans = [1, 5, 2].map((size, x) => ({ x, low: -size, high: size }));
    expect(thinBand(spans, 3)).toEqual([0, 2].map((x) => ({ x, low: -5, high: 5 })));
  });
});

it.each([
  [-0, "0"],
  [12345.6, "12,346"],
  [-0.012345, "−0.0123"],
  [1.234e-9, "1.23e−9"],
  [5e20, "5e20"],
  [null, "–"],
])("writes %s as %s", (value, text) => {
  expect(formatNumber(value)).toBe(text);
});
