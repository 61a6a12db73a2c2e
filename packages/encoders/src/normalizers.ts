import {
  type Encoder,
  type Extension,
  missingPlugin,
  requireSaved,
  type Transformation,
} from "./encoder.js";
import { fitTable, type ScaleTable } from "./estimate.js";
import { FittedNormalizer, transformed } from "./fitted-normalizer.js";
import { type Groups, isSingleColumn, selectColumns } from "./groups.js";
import {
  type AnyOptions,
  type EncoderNormalizerOptions,
  type GroupNormalizerOptions,
  type NormalizerName,
  type NormalizerOptions,
  readSettings,
  type Settings,
} from "./settings.js";

interface SavedState {
  readonly options?: Omit<AnyOptions, "transformation"> & {
    readonly transformation?:
      | Extract<AnyOptions["transformation"], string | null>
      | { custom: string };
  };
  readonly tables?: readonly ScaleTable[];
}

function isIntact(table: ScaleTable): boolean {
  const { columns, keys, centers, scales, unseen } = table ?? {};
  return (
    [columns, keys, centers, scales].every(Array.isArray) &&
    centers.length === keys.length &&
    scales.length === keys.length &&
    keys.every((key) => Array.isArray(key) && key.length === columns.length) &&
    new Set(keys.map((key) => JSON.stringify(key))).size === keys.length &&
    [...centers, unseen?.center].every(Number.isFinite) &&
    [...scales, unseen?.scale].every((scale) => Number.isFinite(scale) && scale > 0)
  );
}

function findTransformation(name: string, extra: readonly Extension[]): Transformation {
  const found = extra.find(
    (item): item is Transformation => item.name === name && "forward" in item,
  );
  if (!found) throw missingPlugin("transformation", name);
  return found;
}

/** What the three normalizers share. They differ in what counts as a group. */
export class BaseNormalizer implements Encoder {
  readonly name: NormalizerName;
  readonly center: boolean;
  readonly transformation: Settings["transformation"];
  /** @internal */
  readonly settings: Settings;

  constructor(name: NormalizerName, options: AnyOptions) {
    this.name = name;
    this.settings = readSettings(name, options);
    this.center = this.settings.center;
    this.transformation = this.settings.transformation;
  }

  fit(values: ArrayLike<number>, groups?: Groups): FittedNormalizer {
    const { name, settings } = this;
    const unnamed = name !== "Normalizer" && isSingleColumn(groups) ? ["group"] : [];
    const names = settings.groups?.length ? settings.groups : unnamed;
    const columnsOf = (wanted: readonly string[]) =>
      selectColumns(name, wanted, groups, values.length);
    const columns = columnsOf(names);
    const mapped = transformed(this, values, names, groups);
    const tables = settings.scaleByGroup
      ? names.map((column) => fitTable(name, settings, mapped, [column], columnsOf([column])))
      : [fitTable(name, settings, mapped, names, columns)];
    return new FittedNormalizer(this, tables);
  }

  /** The saved options apply, not those of this instance. */
  restore(state: unknown, extra: readonly Extension[] = []): FittedNormalizer {
    const { options, tables } = (state ?? {}) as SavedState;
    requireSaved(options && typeof options === "object", `${this.name} has no options`);
    requireSaved(
      Array.isArray(tables) && tables.length > 0 && tables.every(isIntact),
      `${this.name} lacks a valid centre and scale for each group`,
    );
    const stored = options.transformation;
    const transformation =
      stored && typeof stored === "object"
        ? findTransformation(stored.custom, [...extra, ...ownPair(this)])
        : stored;
    return new FittedNormalizer(
      new BaseNormalizer(this.name, { ...options, transformation }),
      tables,
    );
  }
}

function ownPair({ transformation }: BaseNormalizer): Transformation[] {
  return typeof transformation === "object" ? [transformation] : [];
}

/** One centre and scale for all values; groups are ignored. The deviation divides by n. */
export class Normalizer extends BaseNormalizer {
  constructor(options: NormalizerOptions = {}) {
    super("Normalizer", options);
  }
}

/**
 * One centre and scale per group: per combination of the named columns, or per code when `fit` is
 * given one array. The deviation divides by n − 1, or by n without groups. An unseen group gets the
 * median centre and the median scale.
 */
export class GroupNormalizer extends BaseNormalizer {
  constructor(options: GroupNormalizerOptions = {}) {
    super("GroupNormalizer", options);
  }
}

/**
 * Fitted on the past of one window, oldest first, then applied to all of that window. With an
 * array of codes, each code is a window. The deviation divides by n − 1.
 */
export class EncoderNormalizer extends BaseNormalizer {
  constructor(options: EncoderNormalizerOptions = {}) {
    super("EncoderNormalizer", options);
  }
}
