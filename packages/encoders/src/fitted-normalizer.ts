import { type FittedEncoder, type SavedEncoder, saved } from "./encoder.js";
import { EncoderError, show } from "./errors.js";
import type { ScaleTable, TargetScale } from "./estimate.js";
import {
  GroupIndex,
  type Groups,
  inGroup,
  isSingleColumn,
  keyAt,
  selectColumns,
} from "./groups.js";
import type { Label } from "./labels.js";
import type { BaseNormalizer } from "./normalizers.js";
import { resolveTransformation } from "./transformations.js";

/** The centre and the scale of each row. */
export interface RowScales {
  readonly center: Float64Array;
  readonly scale: Float64Array;
}

/** Applies the transformation, and refuses any value that it cannot take. */
export function transformed(
  { name, transformation }: BaseNormalizer,
  values: ArrayLike<number>,
  names: readonly string[],
  groups: Groups | undefined,
): Float64Array {
  const pair = resolveTransformation(name, transformation);
  const result = new Float64Array(values.length);
  for (let row = 0; row < result.length; row++) {
    const y = values[row] ?? Number.NaN;
    const u = Number.isFinite(y) ? pair.forward(y) : Number.NaN;
    result[row] = u;
    if (Number.isFinite(u) || Number.isNaN(y)) continue;

    const group = inGroup(names, keyAt(selectColumns(name, names, groups), row));
    const found = `${name}: the value ${show(y)} at row ${row}${group}`;
    if (!Number.isFinite(y)) {
      const message = `${found} is not a finite number. Write NaN for a missing value.`;
      throw new EncoderError("INVALID_INPUT", message, row);
    }
    const advice = pair.advice ?? "Remove it, or choose another transformation";
    const message = `${found} is outside the domain of "${pair.name}". ${advice}.`;
    throw new EncoderError("OUT_OF_DOMAIN", message, row);
  }
  return result;
}

/** Fitted centres and scales. `groups` is needed wherever it was needed in fitting. */
export class FittedNormalizer implements FittedEncoder {
  /** The options it was fitted with. */
  readonly encoder: BaseNormalizer;
  /** @internal One table, or under scaleByGroup one per column. */
  private readonly tables: readonly (readonly [ScaleTable, GroupIndex])[];
  /** @internal */
  private readonly columns: readonly string[];

  /** @internal */
  constructor(encoder: BaseNormalizer, tables: readonly ScaleTable[]) {
    this.encoder = encoder;
    this.columns = tables.flatMap(({ columns }) => columns);
    this.tables = tables.map((table) => {
      const index = new GroupIndex();
      for (const key of table.keys) index.add(key);
      return [table, index];
    });
  }

  /** (f(y) − centre) / scale. */
  transform(values: ArrayLike<number>, groups?: Groups): Float64Array {
    const { center, scale } = this.scalesFor(groups, values.length);
    const result = transformed(this.encoder, values, this.columns, groups);
    for (let row = 0; row < result.length; row++) {
      result[row] = ((result[row] as number) - (center[row] as number)) / (scale[row] as number);
    }
    return result;
  }

  /** Undoes `transform`. */
  inverseTransform(values: ArrayLike<number>, groups?: Groups): Float64Array {
    return this.unscale("inverse", values, groups);
  }

  /** Brings a network's output to target units. Under "count" and "relu" it is never negative. */
  decode(outputs: ArrayLike<number>, groups?: Groups): Float64Array {
    return this.unscale("output", outputs, groups);
  }

  /** The centre and scale of one group: its label, or its labels by column name. */
  parameters(group?: Label | Readonly<Record<string, Label | null>>): TargetScale {
    const asRow =
      typeof group === "object"
        ? Object.fromEntries(Object.entries(group).map(([name, label]) => [name, [label]]))
        : [group];
    const { center, scale } = this.scalesFor(group === undefined ? undefined : asRow, 1);
    return { center: center[0] as number, scale: scale[0] as number };
  }

  /** The centre and scale of every row of `groups`. */
  rowParameters(groups: Groups): RowScales {
    const [first] = selectColumns(this.encoder.name, this.columns, groups);
    const column = first ?? (isSingleColumn(groups) ? groups : Object.values(groups)[0]);
    return this.scalesFor(groups, column?.length ?? 0);
  }

  toJSON(): SavedEncoder {
    const { name, settings } = this.encoder;
    const { transformation = null } = settings;
    const custom = transformation !== null && typeof transformation === "object";
    return saved(name, {
      options: {
        ...settings,
        transformation: custom ? { custom: transformation.name } : transformation,
      },
      tables: this.tables.map(([table]) => table),
    });
  }

  /** @internal */
  private scalesFor(groups: Groups | undefined, rows: number): RowScales {
    const all = selectColumns(this.encoder.name, this.columns, groups, rows);
    const center = new Float64Array(rows).fill(1);
    const scale = new Float64Array(rows).fill(1);
    const alone = this.tables.length === 1;
    const root = (value: number) => (alone ? value : value ** (1 / this.tables.length));
    for (const [position, [table, index]] of this.tables.entries()) {
      const ids = index.assign(alone ? all : all.slice(position, position + 1), rows, false);
      const { centers, scales, unseen } = table;
      for (let row = 0; row < rows; row++) {
        const id = ids[row] as number;
        (center[row] as number) *= root(id < 0 ? unseen.center : (centers[id] as number));
        (scale[row] as number) *= root(id < 0 ? unseen.scale : (scales[id] as number));
      }
    }
    return { center, scale };
  }

  /** @internal */
  private unscale(map: "inverse" | "output", values: ArrayLike<number>, groups?: Groups) {
    const pair = resolveTransformation(this.encoder.name, this.encoder.transformation);
    const back = (pair[map] ?? pair.inverse).bind(pair);
    const { center, scale } = this.scalesFor(groups, values.length);
    const result = new Float64Array(values.length);
    for (let row = 0; row < result.length; row++) {
      const u = (center[row] as number) + (scale[row] as number) * (values[row] ?? Number.NaN);
      result[row] = Number.isNaN(u) ? u : back(u);
    }
    return result;
  }
}
