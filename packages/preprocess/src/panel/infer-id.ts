import { native, type RunOptions, runNative } from "@foretide/core-native";
import { type Column, take } from "../table/column.js";
import { toTextColumn } from "../table/convert.js";

/** Larger tables are judged on the rows of some of their times, at first. */
const SAMPLE_ROWS = 30_000;
const MIN_SAMPLED_TIMES = 8;

type Codes = ReadonlyMap<Column, Int32Array>;

async function countDistinct(
  columns: readonly Column[],
  codes: Codes,
  run: RunOptions,
): Promise<number> {
  const arrays = columns.flatMap((column) => codes.get(column) ?? []);
  if (arrays[0] === undefined) return 1;
  const rows = arrays[0].length;
  return (await runNative(run, (runner) => native.groupRows(runner, arrays, rows))).firstRows
    .length;
}

/** Drops, one by one, columns that tell no more rows apart; first those that split series most. */
async function dropRedundant(
  time: Column,
  columns: readonly Column[],
  codes: Codes,
  run: RunOptions,
): Promise<Column[]> {
  const keys = await countDistinct([time, ...columns], codes, run);
  // On a tie, numbers go before text, and later columns before earlier ones.
  const order = columns
    .toReversed()
    .sort((a, b) => Number(a.type === "text") - Number(b.type === "text"));
  let best: { rest: Column[]; series: number } | undefined;
  for (const column of order) {
    const rest = columns.filter((other) => other !== column);
    if ((await countDistinct([time, ...rest], codes, run)) < keys) continue;
    const series = await countDistinct(rest, codes, run);
    if (!best || series < best.series) best = { rest, series };
  }
  return best ? dropRedundant(time, best.rest, codes, run) : [...columns];
}

/** The fewest of `columns` that, with the time, tell as many rows apart as all of them do. */
async function smallestKey(
  time: Column,
  columns: readonly Column[],
  codes: Codes,
  run: RunOptions,
): Promise<Column[]> {
  const times = codes.get(time) ?? new Int32Array();
  const timeCount = await countDistinct([time], codes, run);
  const stride = Math.floor(Math.min(times.length / SAMPLE_ROWS, timeCount / MIN_SAMPLED_TIMES));
  if (stride > 1 && columns.length > 1) {
    const rows: number[] = [];
    for (let row = 0; row < times.length; row++)
      if ((times[row] ?? 0) % stride === 0) rows.push(row);
    const sample = new Map([...codes].map(([column, values]) => [column, take(values, rows)]));
    const key = await dropRedundant(time, columns, sample, run);
    if ((await countDistinct([time, ...key], codes, run)) === times.length) return key;
  }
  return dropRedundant(time, columns, codes, run);
}

/** Finds the columns that tell series apart. Rows that stay alike are duplicates, for the caller to report. */
export async function inferId(
  time: Column,
  candidates: readonly Column[],
  run: RunOptions,
): Promise<Column[]> {
  const codes = new Map([[time, (await toTextColumn(time, run)).codes]]);
  const rows = codes.get(time)?.length ?? 0;
  const tryKey = async (
    columns: readonly Column[],
  ): Promise<{ key: Column[]; unique: number; length: number }> => {
    const usable: Column[] = [];
    for (const column of columns) {
      const coded = await toTextColumn(column, run);
      codes.set(column, coded.codes);
      // A column with another value on every row numbers the rows, not the series.
      if (coded.levels.length < rows || (await countDistinct([time], codes, run)) === 1)
        usable.push(column);
    }
    const key = await smallestKey(time, usable, codes, run);
    const unique = (await countDistinct([time, ...key], codes, run)) / rows;
    return { key, unique, length: rows / (await countDistinct(key, codes, run)) };
  };
  const texts = candidates.filter((column) => column.type === "text");
  let best = await tryKey(texts);
  // Whole numbers come second, as any quantity can tell a few repeated rows apart.
  if (best.unique < 0.75) {
    const isKey = (column: Column): boolean =>
      column.type !== "number" || column.values.every(Number.isInteger);
    const wider = await tryKey(candidates.filter(isKey));
    if (wider.unique > 0.98 && wider.length >= 3) best = wider;
  }
  if (best.key.length > 0) return best.key;
  // A lone series keeps its name, so that its forecasts do too.
  return texts
    .filter(({ codes, levels }) => levels.length === 1 && !codes.includes(-1))
    .slice(0, 1);
}
