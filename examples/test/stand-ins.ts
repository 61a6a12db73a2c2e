import { writeFileSync } from "node:fs";
import { join } from "node:path";

const date = (year, month, day) => new Date(Date.UTC(year, month, day)).toISOString().slice(0, 10);
const wave = (t, s) => Math.round(50 + 30 * Math.sin(t / 3 + s) + 9 * Math.sin(t * t));
const csv = (header, length, row) =>
  [
    header,
    ...["A", "B", "C"].flatMap((id, s) => Array.from({ length }, (_, t) => row(id, t, s).join())),
  ].join("\n");

const HOURS = [...Array(8).keys()];
const stays = (header, rows) =>
  [
    header,
    ...Array.from({ length: 30 }, (_, s) =>
      rows(s).map((row) => [132_539 + s, ...row].join()),
    ).flat(),
  ].join("\n");

/** Small made-up files, with the names and columns of the public ones that the docs use but may not ship. */
const FILES = {
  "us_covid_states.csv": csv("date,state,fips,cases,deaths", 200, (id, t, s) => [
    date(2020, 2, t),
    id,
    s,
    900 * t + wave(t, s),
    90 * t + wave(t, s),
  ]),
  "au_tourism_regions.csv": csv("Quarter,Region,State,Purpose,Trips", 40, (id, t, s) => [
    date(2000, 3 * t, 1),
    id,
    s ? "South" : "North",
    "Holiday",
    wave(t, s),
  ]),
  "hungary_chickenpox.csv": csv("Date,county,cases", 120, (id, t, s) => [
    date(2005, 0, 3 + 7 * t),
    id,
    wave(t, s),
  ]),
  "hungary_county_edges.csv": "county,neighbour\nA,B\nB,C",
  "physionet2012_characteristics.csv": stays("RecordID,Age,Gender,Height,ICUType,Weight", (s) => [
    [40 + s, s % 2, s % 3 ? 170 : -1, 1 + (s % 4), 60 + s],
  ]),
  // The content, not the name, tells the format.
  "physionet2012_vitals.csv.gz": stays("RecordID,minute,HR,Temp", (s) =>
    HOURS.map((t) => [60 * t + 7, 30 + wave(t, s), t % 4 ? "" : 37]),
  ),
  "physionet2012_events.csv.gz": stays("RecordID,Time,Parameter,Value", (s) =>
    HOURS.flatMap((t) => [
      [`0${t}:07`, "HR", 30 + wave(t, s)],
      [`0${t}:37`, "GCS", 15 - (t % 3)],
    ]),
  ),
  "stallion.parquet": csv(
    "sku,date,volume,discount,price_actual,discount_in_percent",
    48,
    (id, t, s) => [id, date(2013, t, 1), wave(t, s), t % 5, 9 - (t % 5), t % 5],
  ),
};

export function writeStandIns(folder) {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
}
