import type { Encoder, Extension } from "./encoder.js";
import { EncoderError } from "./errors.js";
import { NaNLabelEncoder } from "./label-encoder.js";
import type { Labels } from "./labels.js";
import { EncoderNormalizer, GroupNormalizer } from "./normalizers.js";
import type { NormalizerOptions } from "./settings.js";
import { skewness, withoutNaN } from "./statistics.js";

const BY_NAME = new Map<string, NormalizerOptions>([
  ["standard", {}],
  ["robust", { method: "robust", spreadFallback: true }],
  ["min-max", { method: "min-max" }],
  ["mean", { method: "mean" }],
  ["log", { transformation: "log" }],
  ["log1p", { transformation: "log1p" }],
  ["sqrt", { transformation: "sqrt" }],
  ["signed-log", { transformation: "signed-log" }],
]);

/**
 * A per-series scaling by name, ignoring case: standard, robust, min-max, mean, or log, log1p, sqrt
 * or signed-log followed by standard scaling. `extra` adds encoders and transformations, and wins.
 */
export function encoderByName(name: string, extra: readonly Extension[] = []): Encoder {
  const wanted = name.toLowerCase();
  const plugin = extra.find((item) => item.name.toLowerCase() === wanted);
  if (plugin) return "fit" in plugin ? plugin : new GroupNormalizer({ transformation: plugin });
  const options = BY_NAME.get(wanted);
  if (options) return new GroupNormalizer(options);
  const known = [...BY_NAME.keys(), ...extra.map((item) => item.name)];
  throw new EncoderError(
    "UNKNOWN_ENCODER",
    `Unknown encoder "${name}". Use one of ${known.join(", ")}.`,
  );
}

export interface ChooseEncoderOptions {
  /** Treats numbers as classes. Default false: whole numbers are quantities too. */
  readonly categorical?: boolean | undefined;
  /** The longest and shortest past that a window may have. */
  readonly maxEncoderLength?: number | undefined;
  /** Default `maxEncoderLength`. */
  readonly minEncoderLength?: number | undefined;
}

/** Positive targets more skewed than this are logged. */
const HEAVY_SKEW = 2.5;

/** A network's default encoder for one target. */
export function chooseEncoder(
  target: Labels,
  options: ChooseEncoderOptions = {},
): NaNLabelEncoder | EncoderNormalizer | GroupNormalizer {
  const { categorical, maxEncoderLength = 0, minEncoderLength = maxEncoderLength } = options;
  const numbers = new Float64Array(target.length);
  for (let row = 0; row < target.length; row++) {
    const value = target[row] ?? Number.NaN;
    if (typeof value !== "number") return new NaNLabelEncoder();
    numbers[row] = value;
  }
  if (categorical) return new NaNLabelEncoder();

  const observed = withoutNaN(numbers);
  const keepPositive = skewness(observed) > HEAVY_SKEW ? "log" : "relu";
  const transformation = observed.every((value) => value > 0) ? keepPositive : undefined;
  return maxEncoderLength > 20 && minEncoderLength > 1
    ? new EncoderNormalizer({ transformation })
    : new GroupNormalizer({ transformation });
}
