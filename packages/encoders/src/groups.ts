import { EncoderError, show } from "./errors.js";
import { type Label, type Labels, labelAt } from "./labels.js";

/** One code or label per row, or columns of them by name. */
export type Groups = Labels | Readonly<Record<string, Labels>>;

/** A group's label in each column. */
export type Key = readonly (Label | null)[];

export function isSingleColumn(groups: Groups | undefined): groups is Labels {
  return Array.isArray(groups) || ArrayBuffer.isView(groups);
}

/** Finds the named columns. Their order in `groups`, and any others there, do not matter. */
export function selectColumns(
  owner: string,
  names: readonly string[],
  groups: Groups | undefined,
  rows?: number,
): Labels[] {
  const byName = isSingleColumn(groups) ? { [names[0] ?? ""]: groups } : groups;
  const columns = names.map((name) => {
    const column = byName?.[name];
    if (isSingleColumn(column)) return column;
    throw new EncoderError(
      "INVALID_INPUT",
      `${owner} needs the group column "${name}". Pass { ${names.join(", ")} } after the values.`,
    );
  });
  const expected = rows ?? columns[0]?.length;
  const uneven = columns.findIndex(({ length }) => length !== expected);
  if (uneven < 0) return columns;
  throw new EncoderError(
    "SHAPE_MISMATCH",
    `${owner}: the group column "${names[uneven]}" has ${columns[uneven]?.length} rows, ` +
      `not ${expected}. Give one label per value.`,
  );
}

export function keyAt(columns: readonly Labels[], row: number): Key {
  return columns.map((column) => labelAt(column, row));
}

/** Such as ` in store="a", item=3`; empty without groups. */
export function inGroup(names: readonly string[], key: Key): string {
  const parts = names.map((name, index) => `${name}=${show(key[index])}`);
  return parts.length > 0 ? ` in ${parts.join(", ")}` : "";
}

interface Branch {
  id: number;
  children?: Map<Label | null, Branch>;
}

/** Numbers the distinct keys from 0. A tree of maps, so that no row needs a joined string. */
export class GroupIndex {
  readonly keys: Key[] = [];
  private readonly root: Branch = { id: -1 };

  add(key: Key): number {
    let branch = this.root;
    for (const label of key) {
      branch.children ??= new Map();
      const child = branch.children.get(label) ?? { id: -1 };
      branch.children.set(label, child);
      branch = child;
    }
    if (branch.id < 0) branch.id = this.keys.push(key) - 1;
    return branch.id;
  }

  /** The group of each row. An unseen key is added if `grow` is set, and is -1 otherwise. */
  assign(columns: readonly Labels[], rows: number, grow: boolean): Int32Array {
    const ids = new Int32Array(rows);
    let id = -1;
    for (let row = 0; row < rows; row++) {
      // Rows usually arrive sorted by group, so most need no look-up.
      if (row === 0 || changesAt(columns, row)) {
        id = this.find(columns, row);
        if (id < 0 && grow) id = this.add(keyAt(columns, row));
      }
      ids[row] = id;
    }
    return ids;
  }

  private find(columns: readonly Labels[], row: number): number {
    let branch: Branch | undefined = this.root;
    for (const column of columns) branch = branch?.children?.get(labelAt(column, row));
    return branch?.id ?? -1;
  }
}

function changesAt(columns: readonly Labels[], row: number): boolean {
  for (const column of columns) if (column[row] !== column[row - 1]) return true;
  return false;
}

/** Each group's values in their original order, as views of one buffer. */
export function splitByGroup(
  values: Float64Array,
  ids: Int32Array,
  groups: number,
): Float64Array[] {
  const offsets = new Int32Array(groups + 1);
  for (let row = 0; row < ids.length; row++) (offsets[(ids[row] as number) + 1] as number)++;
  for (let id = 0; id < groups; id++) (offsets[id + 1] as number) += offsets[id] as number;
  const next = offsets.slice();
  const sorted = new Float64Array(values.length);
  for (let row = 0; row < ids.length; row++) {
    sorted[(next[ids[row] as number] as number)++] = values[row] as number;
  }
  return Array.from({ length: groups }, (_, id) => sorted.subarray(offsets[id], offsets[id + 1]));
}
