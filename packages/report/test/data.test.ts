import { expect, it } from "vitest";
import { renderAutocorrelation, renderDataPlots } from "../src/index.js";
import { COLOR } from "../src/page/palette.js";
import { textOf } from "./sample.js";
import { boxes } from "./workflow-sample.js";

const rows = ["a", "b"].flatMap((unit, u) =>
  ["2020-03-31", "2020-02-29", "2020-03-01", "2020-04-01"].map((day, i) => ({
    "spatial id level 1": unit,
    "temporal id": new Date(day),
    cases: 10 * u + i,
    rain: i === 0 ? null : 5,
    note: "text",
  })),
);
const text = async (options = {}, given: Record<string, unknown>[] = rows) =>
  textOf(await renderDataPlots({ toRows: () => given }, options));

it("plots the first unit's numeric columns, in time order", async () => {
  const page = await text();
  expect(page).toMatch(/from 29 Feb 2020 to 1 Apr 2020 a cases From 0 to 3 .*rain .*1 value miss/);
  expect(page).not.toContain(" note From");
});

it("takes a part of a date as its whole period, however it is written", async () => {
  const march = "2 times, from 1 Mar 2020 to 31 Mar 2020 b cases From 10 to 12";
  expect(await text({ units: ["b"], from: "2020-03", to: "2020/3" })).toContain(march);
  expect(await text({ units: ["b"], from: new Date("2020-03-01"), to: "2020-03-31" })).toContain(
    march,
  );
});

it("orders and cuts numeric times by size, in a table with no id", async () => {
  const plain = [10, -2, 9, -10].map((t) => ({ t, y: t }));
  expect(await text({ time: "t", from: -2 }, plain)).toContain("3 times, from -2 to 10");
});

it.each([
  [{ time: "day" }, rows, "UNKNOWN_COLUMN"],
  [{ columns: ["note"] }, rows, "BAD_OPTION"],
  [{ units: ["a", "b", "c", "d"] }, rows, "BAD_OPTION"],
  [{ units: ["z"] }, rows, "BAD_OPTION"],
  [{ from: "2021" }, rows, "BAD_OPTION"],
  [{ id: "note" }, rows, "DUPLICATE_ROWS"],
  [{}, [], "EMPTY_INPUT"],
])("refuses %j", async (options, given, code) => {
  await expect(text(options, given)).rejects.toMatchObject({ name: "ForetideError", code });
});

it("draws correlations up and down from zero", async () => {
  const page = await renderAutocorrelation({ correlations: [1, 0.25, -0.5], band: 0.3 });
  const [whole, up, down] = boxes(page, COLOR.blue);
  expect(up.height / whole.height).toBeCloseTo(0.25, 2);
  expect(down.y).toBeCloseTo(whole.y + whole.height, 0);
  expect(textOf(page)).toContain("1 of 2 lags. The strongest is lag 2, at −0.500");
});
