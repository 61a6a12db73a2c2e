import { expect, test } from "vitest";
import { withHolidays } from "../src/holidays/holidays.js";
import { Table, toPanel } from "../src/index.js";

async function columnsOf(time, place, horizon = 0, others = {}) {
  const table = Table.fromColumns({ time, y: time.map((_, at) => at), ...others });
  const panel = await toPanel(table, { id: [], time: "time", target: "y" });
  const { covariates } = await withHolidays(panel, place, { horizon });
  return covariates.map(({ values, future, levels }) =>
    [...values, ...future].map((value) => levels?.[value] ?? value),
  );
}

// Easter Sunday was on 31 March 2024.
const EASTER = ["2024-03-27", "2024-03-28", "2024-03-29"];

test("days get flags and names, over the horizon too", async () => {
  expect(await columnsOf(EASTER, "DE", 4)).toEqual([
    [0, 0, 1, 0, 0, 1, 0],
    [0, 1, 0, 0, 1, 0, 0],
    [0, 0, 0, 1, 0, 0, 1],
    ["none", "none", "Good Friday", "none", "none", "Easter Monday", "none"],
  ]);
});

test.each([
  ["hours", ["2024-07-03T22:00-05:00", "2024-07-03T23:00-05:00"], "US", [0, 0, 1, 1]],
  ["weeks", ["2024-12-09", "2024-12-16", "2024-12-23"], "DE", [0, 0, 2, 1, 0]],
  ["months", ["2024-01-31", "2024-02-29", "2024-03-31"], "DE", [1, 0, 1, 1, 3]],
  ["quarters by their start", ["2023-10-01", "2024-01-01", "2024-04-01"], "DE", [3, 2, 4, 0, 3]],
  ["quarters by their end", ["2023-12-31", "2024-03-31", "2024-06-30"], "DE", [3, 2, 4, 0, 3]],
  ["years", ["2020-01-01", "2021-01-01", "2022-01-01"], "DE", [9, 9, 9, 9, 9]],
  ["days of a state", ["2024-01-04", "2024-01-05", "2024-01-06"], "de-by", [0, 0, 1, 0, 0]],
])("%s count the holidays in them", async (_, time, place, expected) => {
  expect((await columnsOf(time, place, 2))[0]).toEqual(expected);
});

test("unknown places, step numbers and taken names are refused", async () => {
  await expect(columnsOf(EASTER, "Germany")).rejects.toThrow(/two-letter/);
  await expect(columnsOf(EASTER, "__proto__")).rejects.toThrow(/two-letter/);
  await expect(columnsOf(EASTER, "DE-XX")).rejects.toThrow(/DE-BY/);
  await expect(columnsOf([1, 2, 3], "DE")).rejects.toThrow(/need dates/);
  const taken = { public_holidays: [0, 1, 0] };
  await expect(columnsOf(EASTER, "DE", 0, taken)).rejects.toThrow(/Rename it/);
});
