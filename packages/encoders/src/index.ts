export { chooseEncoder, encoderByName } from "./choose.js";
export type { Encoder, FittedEncoder, SavedEncoder, Transformation } from "./encoder.js";
export { EncoderError, type EncoderErrorCode } from "./errors.js";
export type { FittedNormalizer } from "./fitted-normalizer.js";
export type { Groups } from "./groups.js";
export { type FittedLabelEncoder, NaNLabelEncoder } from "./label-encoder.js";
export type { Label } from "./labels.js";
export { loadEncoder } from "./load.js";
export { type FittedMultiNormalizer, MultiNormalizer } from "./multi-normalizer.js";
export { EncoderNormalizer, GroupNormalizer, Normalizer } from "./normalizers.js";
export type {
  EncoderNormalizerOptions,
  GroupNormalizerOptions,
  NormalizerOptions,
} from "./settings.js";
