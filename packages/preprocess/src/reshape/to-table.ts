import { timeColumn } from "../panel/future.js";
import type { Panel } from "../panel/panel.js";
import { type Column, takeRows } from "../table/column.js";
import { Table } from "../table/table.js";
import { placesOf } from "./frame.js";
import { decode, seriesColumns } from "./spatial.js";

/** A table that carries warnings out, in `source.warnings`, and goes by `name` in messages. */
export function tableWith(
  columns: readonly Column[],
  warnings: Panel["warnings"],
  name = "The table",
): Table {
  return new Table(columns, { name, lines: new Uint32Array(), warnings });
}

/** A row per series and time, without futures. `times` writes the ticks; by default as ISO dates. */
export function panelToTable(
  panel: Panel,
  times = (ticks: Float64Array): Column[] => [timeColumn(panel, ticks)],
): Table {
  const { series, ticks } = placesOf(panel.layout);
  const { id, target, weight } = panel.schema;
  const fixed = seriesColumns(panel).columns.map((column) => takeRows(column, series));
  const varying = panel.covariates.filter(({ role }) => role !== "static");
  return tableWith(
    [
      ...fixed.slice(0, id.length),
      ...times(ticks),
      decode(target, panel.target),
      ...varying.map(({ name, values, levels }) => decode(name, values, levels)),
      ...fixed.slice(id.length),
      ...(weight !== null && panel.weight ? [decode(weight, panel.weight)] : []),
    ],
    panel.warnings,
  );
}
