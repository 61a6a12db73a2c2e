import { type Column, Table } from "@foretide/preprocess";
import { take, takeRows, timeColumn } from "@foretide/preprocess/internal";
import type { Frame } from "./frame.js";
import type { SavedDataset } from "./saved.js";
import type { Spans } from "./spans.js";

export interface Samples {
  readonly series: ArrayLike<number>;
  /** Steps from the start of each sample's series. */
  readonly origins: ArrayLike<number>;
}

export function indexTable({ panel }: Frame, { series, origins }: Samples): Table {
  const { step } = panel.schema.calendar;
  const ticks = take(panel.starts, series).map((start, at) => start + (origins[at] ?? 0) * step);
  return new Table([
    ...panel.keys.columns.map((column) => takeRows(column, series)),
    timeColumn(panel, ticks),
  ]);
}

/** `counts` says which series have a window. Steps that were filled in have no actual. */
export function actualsTable(
  frame: Frame,
  saved: SavedDataset,
  { earliest, ends }: Spans,
  counts: readonly number[],
): Table {
  const [series, origins, cells]: [number[], number[], number[]] = [[], [], []];
  for (const [index, origin] of earliest.entries()) {
    for (let step = origin; counts[index] && step < (ends[index] ?? 0); step++) {
      series.push(index);
      origins.push(step);
      cells.push((frame.offsets[index] ?? 0) + step);
    }
  }
  const labels = (name: string, at: readonly number[]): Column => {
    const { values, levels } = frame.labels(name);
    const cellsOf = Array.from(take(values, at), (level) => levels[level] ?? null);
    return { ...Table.fromColumns({ cellsOf }).column("cellsOf"), name };
  };
  const index = indexTable(frame, { series, origins });
  const statics = saved.vocabularies
    .flatMap(({ role, columns }) => (role === "static" ? columns : []))
    .filter((name) => !index.names.includes(name))
    .map((name) =>
      labels(
        name,
        series.map((own) => frame.offsets[own] ?? 0),
      ),
    );
  const observed = cells.map((cell) => (frame.given?.[cell] === 0 ? -1 : cell));
  const targets = saved.targets.map(
    (name): Column =>
      saved.scalers.some(({ column }) => column === name)
        ? { name, type: "number", values: take(frame.numbers(name), observed) }
        : labels(name, observed),
  );
  return new Table([
    ...index.columns.slice(0, -1),
    ...statics,
    ...index.columns.slice(-1),
    ...targets,
  ]);
}
