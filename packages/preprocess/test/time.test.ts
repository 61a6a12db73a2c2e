import fc from "fast-check";
import { expect, test } from "vitest";
import { futureRows, inspect, Table, toPanel } from "../src/index.js";
import { continued, failure, panelOf, read, valuesOf, withTimes } from "./helpers.js";

const DAY = 86_400_000;
const days = (start, length, step = 1) =>
  Array.from({ length }, (_, at) =>
    new Date(Date.parse(start) + at * step * DAY).toISOString().slice(0, 10),
  );

test.each([
  [
    "pitfall 1: first of the month",
    ["2024-01-01", "2024-02-01", "2024-03-01"],
    ["monthly", "2024-04-01", "2024-05-01"],
  ],
  [
    "pitfall 1: end of the month",
    ["2024-01-31", "2024-02-29", "2024-03-31"],
    ["monthly", "2024-04-30", "2024-05-31"],
  ],
  [
    "the 30th, through February",
    ["2023-12-30", "2024-01-30", "2024-02-29"],
    ["monthly", "2024-03-30", "2024-04-30"],
  ],
  [
    "last working days",
    ["2024-02-29", "2024-03-29", "2024-04-30"],
    ["monthly", "2024-05-31", "2024-06-30"],
  ],
  ["every four weeks", days("2024-01-01", 4, 28), ["every 4 weeks", "2024-04-22", "2024-05-20"]],
  ["quarters", ["2023Q3", "2023Q4", "2024Q1"], ["quarterly", "2024-04-01", "2024-07-01"]],
  ["years", ["2021-12-31", "2022-12-31"], ["yearly", "2023-12-31", "2024-12-31"]],
  ["packed months", [202311, 202312, 202401], ["monthly", "2024-02-01", "2024-03-01"]],
  ["packed days", [20240130, 20240131, 20240201], ["daily", "2024-02-02", "2024-02-03"]],
  ["pitfall 2: Mondays", days("2024-01-01", 3, 7), ["weekly", "2024-01-22", "2024-01-29"]],
  [
    "pitfall 3: the hour that repeats",
    ["2023-10-29T01:00+02:00", "2023-10-29T02:00+02:00", "2023-10-29T02:00+01:00"],
    ["hourly", "2023-10-29T03:00:00+01:00", "2023-10-29T04:00:00+01:00"],
  ],
  [
    "pitfall 3: local midnights",
    ["2023-10-28T00:00+02:00", "2023-10-29T00:00+02:00", "2023-10-30T00:00+01:00"],
    ["daily", "2023-10-31", "2023-11-01"],
  ],
  [
    "western midnights in UTC",
    ["2000-03-01T08:00:00.000Z", "2000-04-01T08:00:00.000Z", "2000-05-01T07:00:00.000Z"],
    ["monthly", "2000-06-01", "2000-07-01"],
  ],
  [
    "eastern midnights in UTC",
    ["2024-01-31T23:00Z", "2024-02-29T23:00Z", "2024-03-31T22:00Z"],
    ["monthly", "2024-05-01", "2024-06-01"],
  ],
  [
    "a daily reading at nine",
    ["2024-01-01 09:00", "2024-01-02 09:00"],
    ["daily", "2024-01-03T09:00:00", "2024-01-04T09:00:00"],
  ],
  [
    "minutes",
    ["2024-01-01 23:15", "2024-01-01 23:30", "2024-01-01 23:45"],
    ["every 15 minutes", "2024-01-02T00:00:00", "2024-01-02T00:15:00"],
  ],
  [
    "pitfall 5: weekdays",
    [...days("2024-03-04", 5), ...days("2024-03-11", 4)],
    ["business-daily", "2024-03-15", "2024-03-18"],
  ],
  [
    "closed on Sundays",
    days("2024-01-01", 41).filter((_, at) => at % 7 !== 6),
    ["daily on mon,tue,wed,thu,fri,sat", "2024-02-12", "2024-02-13"],
  ],
  ["pitfall 6: steps", [0, 1, 2], ["integer", 3, 4]],
  ["pitfall 6: years", [2019, 2020, 2021], ["integer", 2022, 2023]],
  ["fiscal years", ["2005-06", "2006-07", "2007-08"], ["integer", 2008, 2009]],
  ["steps of five", [10, 15, 25], ["every 5 steps", 30, 35]],
  ["day first, shown by a 13", ["12/01/2024", "13/01/2024"], ["daily", "2024-01-14", "2024-01-15"]],
  [
    "day first, shown by the spacing",
    ["01/11/2023", "01/12/2023", "01/01/2024"],
    ["monthly", "2024-02-01", "2024-03-01"],
  ],
])("continues %s", async (_, times, expected) => {
  expect(await continued(times)).toEqual(expected);
});

test("dates that fit either order are refused until one is named", async () => {
  const times = ["01/01/2024", "01/02/2024", "01/03/2024"];
  expect(await failure(continued(times))).toMatch(/AMBIGUOUS_DATES.*--date-order/);
  expect(await continued(times, { dateOrder: "day-first" }, 1)).toEqual(["monthly", "2024-04-01"]);
  expect(await continued(times, { dateOrder: "month-first" }, 1)).toEqual(["daily", "2024-01-04"]);
});

test.each([
  [["2024-01-01", "2024-02-01", "2024-03-01"], "daily"],
  [["2024-01-01", "2024-02-01", "2024-03-01"], "weekly"],
  [days("2024-01-01", 5), "monthly"],
  [days("2024-01-01", 7), "business-daily"],
  [[1, 2, 3], "monthly"],
])("pitfall 1: %j is not %s", async (times, frequency) => {
  expect(await failure(continued(times, { frequency }))).toMatch(/^FREQUENCY_MISMATCH/);
});

test("pitfall 5: a gap is reported, and neither closed up nor taken for zero", async () => {
  const table = await read(withTimes(["2024-03-01", "2024-03-02", "2024-03-05"]));
  expect(valuesOf(await toPanel(table))).toEqual({ y: [0, 1, Number.NaN, Number.NaN, 2] });
  const { missing, warnings } = await inspect(table);
  expect(missing).toBe(2);
  expect(warnings[0].message).toMatch(/2024-03-03.*--fill/);
});

test("dates on different days of the month are reported", async () => {
  const { warnings } = await panelOf(
    "id,day,y\na,2024-01-01,1\na,2024-02-01,1\na,2024-03-01,1\nb,2024-01-15,1\nb,2024-02-15,1",
  );
  expect(warnings.map(({ code }) => code)).toEqual(["MOVED_DATES"]);
});

test("series on different weekdays keep their own", async () => {
  const panel = await panelOf(
    "id,day,y\na,2024-01-01,1\na,2024-01-08,1\nb,2024-01-03,1\nb,2024-01-10,1",
  );
  expect(futureRows(panel, 1).toColumns().day).toEqual(["2024-01-15", "2024-01-17"]);
});

test.each([
  [[...days("2024-01-01", 30, 7), "2024-01-09"], /IRREGULAR_TIME.*line 32.*"2024-01-09".*weekly/],
  [["2024-01-01", "2024-01-02", "2024-02-30"], /BAD_TIME.*line 4, column "when" \("2024-02-30"\)/],
  [["2024-01-01", "", "2024-01-03"], /BAD_TIME.*line 3.*empty/],
  [[1, 2, 2.5], /BAD_TIME.*line 4/],
  [
    ["2024-01-01 01:00", "2024-01-01 02:00", "2204-01-01 03:00", "2024-01-01 04:00"],
    /LIMIT_EXCEEDED.*line 4.*2204/,
  ],
])("a bad time is named (%#)", async (times, message) => {
  expect(await failure(continued(times))).toMatch(message);
});

test("a regular run of Dates goes on at its own step", async () => {
  const minutes = fc.constantFrom(1, 5, 30, 60, 360, 1440, 10_080);
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: -5000, max: 30_000 }),
      minutes,
      fc.integer({ min: 2, max: 60 }),
      async (day, step, length) => {
        const at = (index) => day * DAY + index * step * 60_000;
        const table = Table.fromRows(
          Array.from({ length }, (_, y) => ({ when: new Date(at(y)), y })),
        );
        const [next] = futureRows(await toPanel(table), 1).toColumns().when;
        expect(Date.parse(next)).toBe(at(length));
      },
    ),
    { seed: 1 },
  );
});
