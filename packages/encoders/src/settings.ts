import type { Transformation } from "./encoder.js";
import { rejectUnknownOptions, requireOption, show } from "./errors.js";
import { resolveTransformation, type TransformationName } from "./transformations.js";

const METHODS = ["standard", "robust", "min-max", "mean", "identity"] as const;

export interface NormalizerOptions {
  /**
   * The centre and scale: mean and deviation ("standard", the default), median and half the
   * interquartile range ("robust"), minimum and range ("min-max"), 0 and the mean absolute value
   * ("mean"), or 0 and 1 ("identity").
   */
  readonly method?: (typeof METHODS)[number] | undefined;
  /** When false, "standard" and "robust" subtract nothing and divide by the centre. Default true. */
  readonly center?: boolean | undefined;
  /** Applied before centring and scaling. Default none. */
  readonly transformation?: TransformationName | Transformation | null | undefined;
  /** The levels of "robust". Default 0.25, 0.5 and 0.75. */
  readonly methodKwargs?:
    | { readonly lower?: number; readonly center?: number; readonly upper?: number }
    | undefined;
  /** Added to the spread. Default 1e-8; 1 suits counts. */
  readonly eps?: number | undefined;
  /**
   * Lets "robust" use the mean absolute deviation where its two levels coincide, as they do when
   * most values are zero. Default false, which leaves such a series with a scale of `eps`.
   */
  readonly spreadFallback?: boolean | undefined;
}

export interface GroupNormalizerOptions extends NormalizerOptions {
  /** The names of the columns that tell groups apart. Default none. */
  readonly groups?: readonly string[] | undefined;
  /** Fits each column alone and gives a row the geometric means. Default false. */
  readonly scaleByGroup?: boolean | undefined;
}

export interface EncoderNormalizerOptions extends NormalizerOptions {
  /** Fits on only this many last steps. A pair sets it for the centre and the scale. */
  readonly maxLength?: number | readonly [number, number] | null | undefined;
}

export type AnyOptions = GroupNormalizerOptions & EncoderNormalizerOptions;

const OWN_OPTIONS = {
  Normalizer: [],
  GroupNormalizer: ["groups", "scaleByGroup"],
  EncoderNormalizer: ["maxLength"],
};

export type NormalizerName = keyof typeof OWN_OPTIONS;

/** Every option with its default filled in. Saving these keeps a later default from mattering. */
export interface Settings {
  readonly method: (typeof METHODS)[number];
  readonly center: boolean;
  readonly transformation: TransformationName | Transformation | undefined;
  readonly methodKwargs: {
    readonly lower: number;
    readonly center: number;
    readonly upper: number;
  };
  readonly eps: number;
  readonly spreadFallback: boolean;
  readonly groups?: readonly string[];
  readonly scaleByGroup?: boolean;
  readonly maxLength?: readonly [number, number];
}

function groupSettings(name: string, { groups = [], scaleByGroup = false }: AnyOptions) {
  requireOption(
    Array.isArray(groups) && groups.every((column) => typeof column === "string"),
    name,
    `groups must be a list of column names, not ${show(groups)}`,
  );
  requireOption(!scaleByGroup || groups.length > 0, name, "scaleByGroup needs groups");
  return { groups: [...groups], scaleByGroup };
}

function windowSettings(name: string, { maxLength }: AnyOptions): Pick<Settings, "maxLength"> {
  if (maxLength === undefined || maxLength === null) return {};
  const pair = Array.isArray(maxLength) ? maxLength : [maxLength, maxLength];
  requireOption(
    pair.length === 2 && pair.every((length) => Number.isInteger(length) && length >= 1),
    name,
    `maxLength must be a whole number of 1 or more, or a pair of them, not ${show(maxLength)}`,
  );
  return { maxLength: [pair[0], pair[1]] };
}

export function readSettings(name: NormalizerName, options: AnyOptions): Settings {
  const { method = "standard", center = true, eps = 1e-8, spreadFallback = false } = options;
  const transformation = options.transformation ?? undefined;
  const methodKwargs = { lower: 0.25, center: 0.5, upper: 0.75, ...options.methodKwargs };
  const common = { method, center, transformation, methodKwargs, eps, spreadFallback };
  rejectUnknownOptions(name, options, [...Object.keys(common), ...OWN_OPTIONS[name]]);
  rejectUnknownOptions(`${name}'s methodKwargs`, methodKwargs, ["lower", "center", "upper"]);

  requireOption(
    METHODS.includes(method),
    name,
    `there is no method ${show(method)}. Use ${METHODS.join(", ")}`,
  );
  requireOption(
    typeof center === "boolean",
    name,
    `center must be true or false, not ${show(center)}`,
  );
  requireOption(
    center || method !== "min-max",
    name,
    '"min-max" always subtracts the minimum. To scale without centring, use the method "mean"',
  );
  requireOption(Number.isFinite(eps) && eps >= 0, name, `eps must be 0 or more, not ${show(eps)}`);
  requireOption(
    Object.values(methodKwargs).every((level) => level >= 0 && level <= 1) &&
      methodKwargs.lower < methodKwargs.upper,
    name,
    `methodKwargs needs levels from 0 to 1 with lower below upper, not ${show(methodKwargs)}`,
  );
  resolveTransformation(name, transformation);
  const own =
    name === "GroupNormalizer" ? groupSettings(name, options) : windowSettings(name, options);
  return { ...common, ...own };
}
