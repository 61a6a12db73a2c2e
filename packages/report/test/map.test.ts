import { describe, expect, it } from "vitest";
import { checkMap, renderMap } from "../src/index.js";
import { boxOf } from "../src/map/box.js";
import { valueScale } from "../src/map/scale.js";
import { textOf } from "./sample.js";
import { collection, ring, square } from "./workflow-sample.js";

const PAIR = collection({ a: square(0, 0), b: square(1, 0), nowhere: null });
const at = (time: number, values: Record<string, number | string | null>) =>
  Object.entries(values).map(([unit, value]) => ({ unit, time, value }));

/** Draws a value for every shape, and measures each unit's rings. */
async function draw(shapes: Record<string, unknown>) {
  const forecasts = Object.keys(shapes).map((unit) => ({ unit, time: 1, value: 1 }));
  const page = await renderMap(forecasts, { geometries: collection(shapes) });
  const rings = (unit: string) => {
    const id = new RegExp(`href="#(\\w+)"[^>]*><title>${unit}:`).exec(page)?.[1];
    const path = new RegExp(`id="${id}" d="M([^"]*)"`).exec(page)?.[1] ?? "";
    return path.split("M").map((part) => {
      let [x, y] = [0, 0];
      const steps = [...part.matchAll(/(-?\d+) ?(-?\d+)/g)];
      const box = boxOf(
        steps.map(([, dx, dy]) => {
          [x, y] = [x + Number(dx), y + Number(dy)];
          return [x, y];
        }),
      );
      return { ...box, width: box.x1 - box.x0, height: box.y1 - box.y0 };
    });
  };
  return { page, rings };
}

describe("shapes", () => {
  it("halves a degree of longitude at 60° north", async () => {
    const [box] = (await draw({ a: square(10, 59.95, 0.1) })).rings("a");
    expect(box.width / box.height).toBeCloseTo(0.5, 2);
  });

  it("keeps projected coordinates in proportion, with north up", async () => {
    const { rings } = await draw({ a: square(5e5, 6e6, 1000), b: square(5e5, 6e6 + 1000, 1000) });
    const [[a], [b]] = [rings("a"), rings("b")];
    expect([a.width, b.y1]).toEqual([a.height, a.y0]);
  });

  it("draws either winding alike, with its hole", async () => {
    const outline = [ring(1000, 0, 4), ring(1001, 1, 2)];
    const polygon = (coordinates: unknown) => draw({ a: { type: "Polygon", coordinates } });
    const { page, rings } = await polygon(outline);
    expect((await polygon(outline.map((r) => r.toReversed()))).rings("a")).toEqual(rings("a"));
    expect(rings("a")[0].width / rings("a")[1].width).toBe(2);
    expect(page).toContain('fill-rule="evenodd"');
  });

  it("joins shapes across the date line", async () => {
    const { rings } = await draw({ a: square(179, 0), b: square(-180, 0) });
    expect(rings("a")[0].x1).toBe(rings("b")[0].x0);
  });

  it("moves a far-off part to an inset, so that the rest fills the width", async () => {
    const both = { type: "MultiPolygon", coordinates: [[ring(2, 0, 2)], [ring(-60, 30)]] };
    const { page, rings } = await draw({ a: square(0, 0, 2), b: both });
    const [near, far] = rings("b");
    expect(near.width).toBeGreaterThan(450);
    expect(far.y0).toBeGreaterThan(near.y1);
    expect(page).toContain(">b</text>");
  });

  it("draws a lone point in the middle", async () => {
    const { page } = await draw({ a: { type: "Point", coordinates: [19, 47, 120] } });
    expect(page).toContain('d="M487 50a13 13 0 0 0 26 0');
  });

  it("stores a detailed outline once and small, and caps the maps", async () => {
    const turn = (i: number) => [Math.cos, Math.sin].map((f) => f((i * Math.PI) / 1e5));
    const coordinates = [Array.from({ length: 200_001 }, (_, i) => turn(i))];
    const forecasts = Array.from({ length: 30 }, (_, time) => ({ unit: "a", time, value: time }));
    const geometries = collection({ a: { type: "Polygon", coordinates } });
    const page = await renderMap(forecasts, { geometries });
    expect([page.match(/<path id/g)?.length, page.match(/<use/g)?.length]).toEqual([1, 12]);
    expect(textOf(page)).toMatch(/12 of the 30 times.*Time 0 .*Time 29 /);
    expect(page.length).toBeLessThan(15_000);
  });
});

describe("colours", () => {
  it("shares one scale, leaves gaps grey and lists units with no shape", async () => {
    const forecasts = [...at(2, { a: 9, b: null, nowhere: 1 }), ...at(1, { a: 1, b: 9 })];
    const page = await renderMap(forecasts, { geometries: PAIR });
    const fills = (tip: string) => new RegExp(`(?:fill="(#\\w+)")?><title>${tip}`).exec(page)?.[1];
    expect(fills("a: 9")).toBe(fills("b: 9"));
    expect(fills("a: 9")).not.toBe(fills("a: 1"));
    expect(page).toMatch(/<use href="#\w+"><title>b: no forecast/);
    expect(textOf(page)).toContain("for want of a shape (1 unit): nowhere.");
  });

  it("keeps all seven steps in use beside an outlier, and a break in the step above", () => {
    const values = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 1e6];
    const { fill, entries } = valueScale(values);
    expect(entries.map(({ label }) => label).join()).toBe(
      "Under 3,3 to 5,5 to 7,7 to 9,9 to 11,11 to 13,13 or more",
    );
    expect(values.map(fill)).toEqual(entries.flatMap((entry) => [entry.fill, entry.fill]));
  });
});

describe("options", () => {
  it("matches ids despite case, accents and leading zeros", async () => {
    const geometries = collection({ Pécs: square(0, 0), "06": square(1, 0) });
    const page = await renderMap(at(1, { PECS: 1, 6: 2 }), { geometries });
    expect(page.match(/(?<=<title>)\w+: \d/g)?.sort()).toEqual(["6: 2", "PECS: 1"]);
  });

  it("draws only the units and times asked for", async () => {
    const forecasts = [...at(1, { a: 1, b: 2 }), ...at(2, { a: 3, b: 4 })];
    const page = await renderMap(forecasts, { geometries: PAIR, units: ["b"], times: ["2"] });
    expect(page.match(/<use.*?<\/use>/g)?.map(textOf)).toEqual([" b: 4 "]);
    await expect(renderMap(forecasts, { geometries: PAIR, times: [7] })).rejects.toThrow(/"7"/);
  });

  it.each([
    [{ geometries: "{}" }, "BAD_FILE", /JSON.parse/],
    [{ geometries: { type: "Topology" } }, "BAD_FILE", /TopoJSON/],
    [{ geometries: null }, "BAD_FILE", /not a GeoJSON FeatureCollection/],
    [{ geometries: collection({ a: null }) }, "BAD_FILE", /nothing to colour/],
    [
      { geometries: collection({ a: { type: "Polygon", coordinates: ring(0, 0) } }) },
      "BAD_FILE",
      /Feature 1 .* Polygon whose coordinates/,
    ],
    [{ geometries: collection({ z: square(0, 0) }) }, "BAD_OPTION", /"name" holds "z"/],
    [{ geometries: PAIR, idProperty: "code" }, "BAD_OPTION", /one of "id", "name"/],
    [{ geometries: PAIR, idProperty: "id" }, "BAD_OPTION", /No shape .* matches/],
    [{ geometries: PAIR, units: ["q"] }, "BAD_OPTION", /"q", for which there is no forecast/],
  ])("refuses alike when checking and drawing (%#)", async (options, code, pattern) => {
    const error = { name: "ForetideError", code, message: expect.stringMatching(pattern) };
    expect(() => checkMap(options, ["a"])).toThrow(expect.objectContaining(error));
    await expect(renderMap(at(1, { a: 1 }), options)).rejects.toMatchObject(error);
  });

  it("checks only the file when the units are not known yet", () => {
    expect(() => checkMap({ geometries: PAIR })).not.toThrow();
  });
});
