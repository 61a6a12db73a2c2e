import { ForetideError, native, runNative } from "@foretide/core-native";
import { count, listSome, quote, type Warning } from "../messages.js";
import { type Column, take } from "../table/column.js";
import { toNumbers, toTextColumn } from "../table/convert.js";
import type { Table } from "../table/table.js";
import {
  duplicateError,
  findDuplicate,
  type Grid,
  type Placement,
  placeRows,
  scatter,
} from "./grid.js";
import { groupSeries, keyStrings, matchKeys, seriesLabel } from "./keys.js";
import type { PanelOptions } from "./options.js";
import type { Covariate, CovariateRole, Schema } from "./panel.js";
import { holdsCodes, holdsDates, numberShare, type Roles } from "./roles.js";
import type { Timeline } from "./times.js";

/** Text with this share of numbers is numbers with a typing error, which must not pass as a label. */
const MOSTLY_NUMBERS = 0.9;
const FEW_LABELS = 12;

export interface CovariateSources {
  readonly table: Table;
  readonly roles: Roles;
  readonly timeline: Timeline;
  readonly grid: Grid;
  readonly options: PanelOptions;
  /** Fixes the role and the type of each covariate. */
  readonly earlier: Schema | undefined;
}

/** A column as numbers, or as codes of the labels in `levels`, which grows as needed. */
async function encode(
  table: Table,
  column: Column,
  levels: string[] | undefined,
  options: PanelOptions,
): Promise<Float64Array> {
  if (!levels) {
    return toNumbers(table, column, "Correct it, or name the column in --categorical or --ignore.");
  }
  const text = await toTextColumn(column, options);
  const seen = new Set(levels);
  for (const level of text.levels) if (!seen.has(level)) levels.push(level);
  return take(Float64Array.from(matchKeys(text.levels, levels)), text.codes);
}

function isCategorical(column: Column, { options, earlier }: CovariateSources): boolean {
  const fixed = earlier?.covariates.find(({ name }) => name === column.name);
  if (fixed) return fixed.categorical;
  if (options.categorical?.some((name) => name.toLowerCase() === column.name.toLowerCase()))
    return true;
  if (column.type !== "text") return false;
  return holdsCodes(column) || numberShare(column) < MOSTLY_NUMBERS;
}

/** Why a column that was given no role cannot be a covariate. */
function whyUnusable(column: Column, rows: number): string | undefined {
  if (holdsDates(column)) return "dates";
  if (column.type !== "text") return column.values.every(Number.isNaN) ? "empty" : undefined;
  const isFreeText =
    column.levels.length > Math.max(rows / 2, FEW_LABELS) && numberShare(column) < MOSTLY_NUMBERS;
  return isFreeText ? "free text" : undefined;
}

function placeFuture(
  future: Table,
  { roles, timeline, grid, options }: CovariateSources,
): Promise<Placement> {
  const dateOrder = options.dateOrder ?? timeline.dateOrder;
  const schema = { time: roles.time.name, calendar: timeline.calendar, dateOrder };
  return placeRows(future, { schema, keys: grid.series.keys, layout: grid.futureLayout }, options);
}

async function fromTable(
  column: Column,
  sources: CovariateSources,
  futurePlaces: Placement | undefined,
): Promise<{ covariate: Covariate; partlyKnown: boolean }> {
  const { table, grid, options, earlier } = sources;
  const { name } = column;
  const levels = isCategorical(column, sources) ? [] : undefined;
  const rows = await encode(table, column, levels, options);
  const combine = levels || options.duplicates === "last" || !options.duplicates ? "last" : "mean";
  const bySeries = { cells: grid.series.ofRow, size: grid.series.count };
  const given = options.future?.find(name);
  let role: CovariateRole | undefined = earlier?.covariates.find(
    (fixed) => fixed.name === name,
  )?.role;
  if (options.known?.some((known) => table.column(known) === column)) role = "known";
  if (!role || role === "static") {
    const varies = await runNative(options, (runner) =>
      native.firstConflict(runner, rows, bySeries.cells, bySeries.size),
    );
    if (!varies && (role || !given)) {
      return {
        covariate: {
          name,
          role: "static",
          values: await scatter(rows, bySeries, "last", options),
          levels,
        },
        partlyKnown: false,
      };
    }
  }
  const values = await scatter(rows, grid.history, combine, options);
  const future = await scatter(rows, grid.future, combine, options);
  if (options.future && futurePlaces && given) {
    const supplied = await scatter(
      await encode(options.future, given, levels, options),
      futurePlaces,
      "last",
      options,
    );
    for (const [cell, value] of supplied.entries()) if (!Number.isNaN(value)) future[cell] = value;
  }
  const mayBeKnown = !role && options.known === undefined;
  const known =
    role === "known" || (mayBeKnown && (given !== undefined || !future.includes(Number.NaN)));
  const firstStepGiven = future.every(
    (value, cell) => cell % grid.steps > 0 || !Number.isNaN(value),
  );
  return {
    covariate: known
      ? { name, role: "known", values, levels, future }
      : { name, role: "past", values, levels },
    partlyKnown: mayBeKnown && !known && firstStepGiven,
  };
}

async function fromStaticTable(
  statics: Table,
  sources: CovariateSources,
  warnings: Warning[],
): Promise<Covariate[]> {
  const { table, roles, grid, options, earlier } = sources;
  const shared = grid.series.keys.columns.filter(({ name }) => statics.find(name));
  if (shared.length === 0 && (roles.id.length > 0 || statics.rowCount !== 1)) {
    const ids =
      roles.id.map(({ name }) => quote(name)).join(", ") || "none, as the data is one series";
    throw new ForetideError(
      "UNKNOWN_COLUMN",
      `${statics.place()} has none of the id columns (${ids}). Add them, so that its rows can be matched.`,
    );
  }
  const id = shared.map(({ name }) => statics.column(name));
  const own = await groupSeries(statics, id, options);
  const clash = await findDuplicate({ cells: own.ofRow, size: own.count }, options);
  if (clash) throw duplicateError(statics, id, clash, "Static covariates need one row per id.");
  const rows = matchKeys(keyStrings(shared, grid.series.count), keyStrings(id, statics.rowCount));
  const unmatched = [...rows.keys()].filter((series) => rows[series] === -1);
  if (unmatched.length > 0) {
    const labels = listSome(
      unmatched.map((series) => quote(seriesLabel(grid.series.keys, series))),
    );
    const message = `${statics.place()} has no row for ${count(unmatched.length, "series")}, whose static values count as unknown: ${labels}.`;
    warnings.push({ code: "MISSING_STATIC", message });
  }
  const covariates: Covariate[] = [];
  for (const column of statics.columns.filter((other) => !id.includes(other))) {
    const { name } = column;
    const wanted = earlier
      ? earlier.covariates.some((fixed) => fixed.name === name)
      : !options.ignore?.includes(name) && !holdsDates(column);
    if (!wanted || table.find(name)) continue;
    const levels = isCategorical(column, sources) ? [] : undefined;
    covariates.push({
      name,
      role: "static",
      values: take(await encode(statics, column, levels, options), rows),
      levels,
    });
  }
  return covariates;
}

/** Reads every other column as a static, known or past covariate. */
export async function readCovariates(
  sources: CovariateSources,
): Promise<{ covariates: Covariate[]; warnings: Warning[] }> {
  const { table, roles, options, earlier } = sources;
  const futurePlaces = options.future && (await placeFuture(options.future, sources));
  const declared = [...(options.known ?? []), ...(options.categorical ?? [])].map(
    (name) => options.static?.find(name) ?? table.column(name),
  );
  const [covariates, warnings, unused]: [Covariate[], Warning[], string[]] = [[], [], []];
  for (const column of roles.others) {
    const reason =
      earlier || declared.includes(column) ? undefined : whyUnusable(column, table.rowCount);
    if (reason) {
      unused.push(`${quote(column.name)} (${reason})`);
      continue;
    }
    const { covariate, partlyKnown } = await fromTable(column, sources, futurePlaces);
    covariates.push(covariate);
    if (partlyKnown) {
      const message = `${quote(column.name)} is given for only part of the horizon, so just its past is used. Name it in --known to list the missing rows.`;
      warnings.push({ code: "PARTLY_KNOWN", message });
    }
  }
  if (unused.length > 0)
    warnings.push({
      code: "IGNORED_COLUMNS",
      message: `Not used as covariates: ${listSome(unused)}.`,
    });
  if (options.static)
    covariates.push(...(await fromStaticTable(options.static, sources, warnings)));
  return { covariates, warnings };
}
