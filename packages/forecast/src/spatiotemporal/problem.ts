import { NaNLabelEncoder } from "@foretide/encoders";
import { ForetideError, type Table } from "@foretide/preprocess";
import {
  cellAt,
  type Historical,
  loadTable,
  readHistorical,
  toNumbers,
} from "@foretide/preprocess/internal";
import type { Label } from "./measures.js";
import { refuse, type Settings } from "./options.js";

/** Historical tables for history lengths 1, 2, ..., or their paths. */
export type HistoricalData = Table | string | readonly (Table | string)[];

/**
 * One historical table, indexed for learning. A time is the place of a row's origin on an axis that
 * all the tables of a search share, so that every candidate meets the same times.
 */
export class Problem {
  readonly unitCount: number;
  /** The history length: the most values of one covariate that a row has. */
  readonly history: number;
  /** Where the table starts on the shared axis, whose end is the same for all. */
  readonly firstTime: number;
  readonly #rows: Int32Array;
  readonly #targetTimes: (string | number)[] = [];

  constructor(
    readonly data: Historical,
    /** What is learned: the target in its mode, or the number of a class. NaN in future rows. */
    readonly target: Float64Array,
    readonly classes: readonly Label[] | null,
    /** Times from an origin to its target. */
    readonly lead: number,
    readonly timeCount: number,
  ) {
    this.unitCount = data.unitOfRow.reduce((most, unit) => Math.max(most, unit + 1), 0);
    this.history = 1 - Math.min(0, ...data.features.map(({ offset }) => offset ?? 0));
    this.firstTime = timeCount - data.timeCount;
    this.#rows = new Int32Array(this.unitCount * timeCount).fill(-1);
    for (const row of data.unitOfRow.keys())
      this.#rows[this.unit(row) * timeCount + this.time(row)] = row;
  }

  /** Numbers per prediction. */
  get width(): number {
    return this.classes?.length ?? 1;
  }

  /** The horizon in the units that the user gave it in. */
  get horizon(): number {
    return this.lead / this.data.granularity;
  }

  unitName(row: number): Label {
    return cellAt(this.data.units, this.unit(row)) as Label;
  }

  /** A row's target as users know it: a number, or the label of a class. */
  label(row: number): Label | null {
    const value = this.actual(row);
    return Number.isNaN(value) ? null : (this.classes?.[value] ?? value);
  }

  unit(row: number): number {
    return this.data.unitOfRow[row] ?? -1;
  }

  time(row: number): number {
    return (this.data.timeOfRow[row] ?? 0) + this.firstTime;
  }

  /** The row of the same unit `steps` times earlier, or -1. */
  before(row: number, steps: number): number {
    const time = this.time(row) - steps;
    return time < 0 || time >= this.timeCount
      ? -1
      : (this.#rows[this.unit(row) * this.timeCount + time] ?? -1);
  }

  /** By time, then by unit. */
  rowsAt(times: Iterable<number>): number[] {
    const rows: number[] = [];
    for (const time of times) {
      for (let unit = 0; unit < this.unitCount; unit++) {
        const row = this.#rows[unit * this.timeCount + time] ?? -1;
        if (row >= 0) rows.push(row);
      }
    }
    return rows;
  }

  /** Those whose target was really observed. Only they are learned from, or scored. */
  observedAt(times: Iterable<number>): number[] {
    return this.rowsAt(times).filter(
      (row) => !Number.isNaN(this.target[row]) && !this.data.filled?.[row],
    );
  }

  /** The target of a row in its own units, whatever the mode; NaN for row -1. */
  actual(row: number): number {
    return (
      (this.classes ? this.target : (this.data.normalTarget ?? this.target))[row] ?? Number.NaN
    );
  }

  /** The times up to the last that has a target. */
  get knownTimes(): number {
    return this.target.reduce(
      (most, value, row) => (Number.isNaN(value) ? most : Math.max(most, this.time(row) + 1)),
      0,
    );
  }

  /** How many times a row lies before its unit's last row, up to `lead`. */
  stepsToEnd(row: number): number {
    let steps = 0;
    while (steps < this.lead && this.before(row, -steps - 1) >= 0) steps++;
    return steps;
  }

  /** Each unit's last rows, whose targets lie after its data. */
  get futureRows(): number[] {
    const isFuture = (row: number): boolean =>
      Number.isNaN(this.target[row]) && this.stepsToEnd(row) < this.lead;
    return this.rowsAt(range(0, this.timeCount)).filter(isFuture);
  }

  /** The time of the target of an origin, as the table writes times. */
  targetTime(time: number): string | number {
    this.#targetTimes[time] ??= this.data.timeLabel(time - this.firstTime + this.lead);
    return this.#targetTimes[time];
  }
}

export function range(from: number, to: number): number[] {
  return Array.from({ length: Math.max(to - from, 0) }, (_, at) => from + at);
}

function labelsOf({ table, target }: Historical): (Label | null)[] {
  return range(0, table.rowCount).map((row) => cellAt(target, row) as Label | null);
}

/** Times from origin to target, from the horizon or else from the rows that have no target yet. */
function findLead(data: Historical, horizon: number | undefined): number {
  const lastKnown = labelsOf(data).reduce<number>(
    (most, label, row) => (label === null ? most : Math.max(most, data.timeOfRow[row] ?? 0)),
    -1,
  );
  if (lastKnown < 0)
    throw new ForetideError(
      "EMPTY_INPUT",
      `${data.table.place()} has no row with a target. Give more times, or a shorter history or horizon.`,
    );
  const open = data.timeCount - 1 - lastKnown;
  const lead = horizon === undefined ? open || data.granularity : horizon * data.granularity;
  if (open > 0 && open !== lead) {
    refuse(
      `forecastHorizon is ${horizon}, but the last ${open} times of the table have no target. Give the horizon that it was made with.`,
    );
  }
  return lead;
}

export async function loadProblems(
  input: HistoricalData,
  settings: Pick<Settings, "run" | "modelType" | "forecastHorizon">,
  knownClasses?: readonly Label[],
): Promise<[Problem, ...Problem[]]> {
  const { run, modelType, forecastHorizon } = settings;
  const tables = await Promise.all(
    [input].flat().map(async (table) => readHistorical(await loadTable(table, run), run)),
  );
  const [first] = tables;
  if (!first)
    throw new ForetideError(
      "EMPTY_INPUT",
      "The list of historical tables is empty. Give those that preprocessData made.",
    );
  if (modelType === "classification" && (first.targetMode !== "normal" || first.granularity > 1)) {
    refuse(
      "Classes cannot be differenced, summed or averaged. Make the tables with the normal target mode and no augmentation.",
    );
  }
  const lastTime = (data: Historical): string => String(data.timeLabel(data.timeCount - 1));
  const odd = tables.find(
    (data) => lastTime(data) !== lastTime(first) || data.target.name !== first.target.name,
  );
  if (odd) {
    throw new ForetideError(
      "BAD_TABLE",
      `Historical table ${tables.indexOf(odd) + 1} has another target or last time than the first. Make them all from the same data.`,
    );
  }
  const seen =
    knownClasses ??
    (modelType === "classification"
      ? tables.flatMap(labelsOf).filter((label) => label !== null)
      : undefined);
  const encoder = seen && new NaNLabelEncoder({ addNan: true }).fit(seen);
  const classes = encoder ? (encoder.classes.slice(1) as Label[]) : null;
  if (classes && (classes.length < 2 || classes.length > 100)) {
    refuse(
      `Classification needs 2 to 100 classes, but the target has ${classes.length} different values. Use regression, or cut it into classes first.`,
    );
  }
  const [lead, timeCount] = [
    findLead(first, forecastHorizon),
    Math.max(...tables.map((data) => data.timeCount)),
  ];
  const targetOf = (data: Historical): Float64Array =>
    encoder
      ? Float64Array.from(encoder.transform(labelsOf(data)), (code) =>
          code > 0 ? code - 1 : Number.NaN,
        )
      : toNumbers(data.table, data.target);
  return tables.map((data) => new Problem(data, targetOf(data), classes, lead, timeCount)) as [
    Problem,
    ...Problem[],
  ];
}
