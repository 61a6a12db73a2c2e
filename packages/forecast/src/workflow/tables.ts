// Historical tables from an ordinary panel.

import { ForetideError, fillGaps, type Panel, type RunOptions, Table } from "@foretide/preprocess";
import {
  checkOptions,
  findSeason,
  granularityOf,
  type HistoricalTableOptions,
  historicalTable,
  listSome,
  panelToTable,
  positiveInteger,
  quote,
  timeColumn,
  toNumbers,
} from "@foretide/preprocess/internal";
import { z } from "zod";
import { readSource, type Source, sourceOptions, splitOptions, targetWindowOf } from "../source.js";
import { range } from "../spatiotemporal/problem.js";

const MAX_LABELS = 12;

export const tableOptions = z.strictObject({
  historyLength: z
    .union(
      [positiveInteger.max(1000), z.record(z.string(), positiveInteger.max(1000))],
      "must be a whole number from 1 to 1000, or one for each column",
    )
    .default(1),
  futuristicCovariates: z
    .record(
      z.string(),
      z.tuple([positiveInteger, positiveInteger], "must give each column a first and a last step"),
    )
    .optional(),
  targetIsCovariate: z.boolean().default(true),
});

type DataOptions = z.output<typeof sourceOptions>;

/** Among many labels, the commonest in the first half of the series, which no test reaches. */
function chooseLabels(panel: Panel): Record<string, string[]> {
  const entries = panel.covariates.flatMap(({ name, role, values, levels }) => {
    if (!levels) return [];
    const counts = new Float64Array(levels.length);
    for (const series of panel.starts.keys()) {
      const own =
        role === "static" ? values.subarray(series, series + 1) : panel.values(series, values);
      for (const code of own.subarray(0, Math.ceil(own.length / 2)))
        if (code >= 0) counts[code] = (counts[code] ?? 0) + 1;
    }
    const ranked = levels
      .map((label, code) => ({ label, times: counts[code] ?? 0 }))
      .sort((a, b) => b.times - a.times || (a.label < b.label ? -1 : 1));
    return [
      [
        name,
        ranked
          .slice(0, MAX_LABELS)
          .map(({ label }) => label)
          .sort(),
      ] as const,
    ];
  });
  return Object.fromEntries(entries);
}

/** One plan for each history length, from 1. Known columns give their value at the target's time, unless told otherwise. */
export function planTables(
  { original }: Source,
  panel: Panel,
  season: number,
  steps: number,
  data: DataOptions,
  options: z.output<typeof tableOptions>,
): HistoricalTableOptions[] {
  const { historyLength, futuristicCovariates, targetIsCovariate } = options;
  const granularity =
    data.augmentation && data.temporalScale !== undefined
      ? granularityOf(original.schema.calendar, data.temporalScale)
      : 1;
  const horizon = steps / granularity;
  if (!Number.isInteger(horizon)) {
    throw new ForetideError(
      "BAD_OPTION",
      `With augmentation the horizon must be whole periods of ${granularity} steps. Try --horizon ${Math.ceil(horizon) * granularity}.`,
    );
  }
  const known = panel.covariates.filter(({ role }) => role === "known").map(({ name }) => name);
  const temporal = [
    ...new Set([
      ...(targetIsCovariate ? [panel.schema.target] : []),
      ...panel.covariates.filter(({ role }) => role !== "static").map(({ name }) => name),
    ]),
  ];
  const limits = new Map(
    typeof historyLength === "number"
      ? temporal.map((name) => [name, historyLength])
      : Object.entries(historyLength),
  );
  for (const [option, given, allowed] of [
    ["historyLength", [...limits.keys()], temporal],
    ["futuristicCovariates", Object.keys(futuristicCovariates ?? {}), known],
  ] as const) {
    const odd = given.find((name) => !allowed.includes(name));
    if (odd !== undefined) {
      const kind = allowed === known ? "a known column" : "a column that changes over time";
      throw new ForetideError(
        "BAD_OPTION",
        `${option} names ${quote(odd)}, which is not ${kind}. Choose from: ${listSome(allowed.map(quote), 30) || "none yet; see --known"}.`,
      );
    }
  }
  const shared = {
    horizon,
    step: granularity,
    granularity,
    futuristic: {
      ...Object.fromEntries(known.map((name) => [name, [horizon, horizon] as [number, number]])),
      ...futuristicCovariates,
    },
    targetMode: data.targetMode,
    window: targetWindowOf(panel, season, data),
    targetIsCovariate,
    labels: chooseLabels(panel),
  };
  return range(1, Math.max(1, ...limits.values()) + 1).map((length) => ({
    ...shared,
    history: Object.fromEntries(
      temporal.map((name) => [name, Math.min(length, limits.get(name) ?? 1)]),
    ),
  }));
}

/** The tick of a series at a historical table's temporal id, which counts whole steps. */
export function tickOf(panel: Panel, series: number, temporalId: number): number {
  const { step } = panel.schema.calendar;
  const start = panel.starts[series] ?? 0;
  return start + (temporalId - Math.floor(start / step)) * step;
}

/** Puts labels and dates in place of the numbers of series and steps. */
function withRealIds(panel: Panel, table: Table): Table {
  const [series, steps] = [
    toNumbers(table, table.column("spatial id")),
    toNumbers(table, table.column("temporal id")),
  ];
  return new Table([
    {
      name: "spatial id",
      type: "text",
      codes: Int32Array.from(series),
      levels: Array.from(panel.starts, (_, at) => panel.label(at)),
    },
    timeColumn(
      panel,
      steps.map((step, row) => tickOf(panel, series[row] ?? 0, step)),
      "temporal id",
    ),
    ...table.columns.slice(2),
  ]);
}

const prepareOptions = sourceOptions
  .extend(tableOptions.shape)
  .extend({ season: positiveInteger.optional() });

/** A table reshaped and filled and, given a horizon, its historical table for each history length. */
export async function prepareTables(
  table: Table,
  options: z.input<typeof prepareOptions>,
): Promise<{ prepared: Table; historical: Table[]; panel: Panel }> {
  // The same configuration may hold options of a search, which do not matter here.
  const checked = checkOptions("prepare", prepareOptions, splitOptions(options, prepareOptions)[0]);
  const [data] = splitOptions(checked, sourceOptions);
  const { horizon, fill, threads, signal } = data;
  if (
    horizon === undefined &&
    (data.targetMode !== "normal" || options.historyLength !== undefined)
  ) {
    throw new ForetideError(
      "BAD_OPTION",
      "A history and a target mode shape the historical tables, which need a horizon. Set --horizon.",
    );
  }
  const run: RunOptions = { threads, signal };
  const source = await readSource(table, data);
  const season = checked.season ?? (await findSeason(source.panel, run));
  const panel = await fillGaps(source.panel, { ...run, fill, season });
  const plans =
    horizon === undefined ? [] : planTables(source, panel, season, horizon, data, checked);
  const historical = await Promise.all(
    plans.map(async (plan) => withRealIds(panel, await historicalTable(panel, plan, run))),
  );
  return { prepared: panelToTable(panel), historical, panel };
}
