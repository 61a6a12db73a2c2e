import { EncoderError } from "./errors.js";
import { GroupIndex, inGroup, type Key, splitByGroup } from "./groups.js";
import type { Labels } from "./labels.js";
import type { NormalizerName, Settings } from "./settings.js";
import { deviation, mean, meanDistance, median, quantile, withoutNaN } from "./statistics.js";

export interface TargetScale {
  readonly center: number;
  readonly scale: number;
}

/** The centre and scale of each combination of `columns`. This is also its saved form. */
export interface ScaleTable {
  readonly columns: readonly string[];
  readonly keys: readonly Key[];
  readonly centers: readonly number[];
  readonly scales: readonly number[];
  readonly unseen: TargetScale;
}

const UNSCALED: TargetScale = { center: 0, scale: 1 };

/** The observed values among the last `steps`; robust statistics need them sorted. */
function observed(values: Float64Array, { method }: Settings, steps = values.length): Float64Array {
  const kept = withoutNaN(values.subarray(Math.max(0, values.length - steps)));
  return method === "robust" ? kept.sort() : kept;
}

function centerOf(values: Float64Array, { method, methodKwargs }: Settings): number {
  if (method === "min-max") return values.reduce((a, b) => Math.min(a, b));
  return method === "robust" ? quantile(values, methodKwargs.center) : mean(values);
}

function spreadOf(values: Float64Array, settings: Settings, lost: 0 | 1): number {
  const { method, methodKwargs, spreadFallback } = settings;
  if (method === "standard") return deviation(values, lost);
  if (method === "min-max")
    return values.reduce((a, b) => Math.max(a, b)) - centerOf(values, settings);
  const spread = (quantile(values, methodKwargs.upper) - quantile(values, methodKwargs.lower)) / 2;
  return spread === 0 && spreadFallback ? meanDistance(values, centerOf(values, settings)) : spread;
}

/** Undefined without an observed value. The scale is NaN where one value leaves it unknown. */
function estimate(
  name: NormalizerName,
  settings: Settings,
  group: Float64Array,
  grouped: boolean,
): TargetScale | undefined {
  const { method, eps, maxLength } = settings;
  if (method === "identity") return UNSCALED;
  const forCenter = observed(group, settings, maxLength?.[0]);
  if (forCenter.length === 0) return undefined;
  const forScale = maxLength ? observed(group, settings, maxLength[1]) : forCenter;
  if (method === "mean") return { center: 0, scale: meanDistance(forScale, 0) || 1 };

  const center = centerOf(forCenter, settings);
  if (!settings.center) {
    if (name === "EncoderNormalizer" && forCenter.every((value) => value === 0)) return UNSCALED;
    return { center: 0, scale: name === "GroupNormalizer" ? center + eps : center };
  }
  if (forScale.length < 2 && name !== "Normalizer") return { center, scale: Number.NaN };
  const lost = grouped || name === "EncoderNormalizer" ? 1 : 0;
  // With eps at 0, a constant would have no scale at all.
  return { center, scale: spreadOf(forScale, settings, lost) + eps || 1 };
}

function checkScale(
  name: string,
  settings: Settings,
  where: string,
  { center, scale }: TargetScale,
) {
  const refuse = (problem: string) => new EncoderError("INVALID_SCALE", `${name}: ${problem}.`);
  if (!Number.isFinite(center) || scale === Number.POSITIVE_INFINITY) {
    throw refuse(`the values${where} are too large to scale. Use the transformation "signed-log"`);
  }
  if (scale <= 0) {
    throw refuse(
      `center: false divides by the centre, which is ${scale}${where}. ` +
        'Set center: true, or use the method "mean"',
    );
  }
  if (center < 0 && settings.scaleByGroup && (settings.groups?.length ?? 0) > 1) {
    throw refuse(
      `scaleByGroup takes a geometric mean of centres, and the centre${where} is ${center}. ` +
        "Turn scaleByGroup off, or shift the values above zero",
    );
  }
}

/** Fits transformed `values` by the combinations of `columns`, which `names` names. */
export function fitTable(
  name: NormalizerName,
  settings: Settings,
  values: Float64Array,
  names: readonly string[],
  columns: readonly Labels[],
): ScaleTable {
  const index = new GroupIndex();
  const ids = index.assign(columns, values.length, true);
  const fitted = splitByGroup(values, ids, index.keys.length).flatMap((group, id) => {
    const found = estimate(name, settings, group, names.length > 0);
    if (!found) return [];
    const key = index.keys[id] as Key;
    checkScale(name, settings, inGroup(names, key), found);
    return [{ key, ...found }];
  });

  // A window stands alone: it borrows nothing from the others, and may be empty.
  const borrows = name !== "EncoderNormalizer";
  if (borrows && fitted.length === 0) {
    throw new EncoderError("INVALID_INPUT", `${name} needs at least one value that is not NaN.`);
  }
  const centers = fitted.map(({ center }) => center);
  const known = fitted.map(({ scale }) => scale).filter((scale) => !Number.isNaN(scale));
  const unseen = borrows
    ? { center: median(centers), scale: known.length > 0 ? median(known) : 1 }
    : UNSCALED;
  const scales = fitted.map(({ scale }) => (Number.isNaN(scale) ? unseen.scale : scale));
  return { columns: names, keys: fitted.map(({ key }) => key), centers, scales, unseen };
}
