import {
  type Encoder,
  type Extension,
  type FittedEncoder,
  FORMAT_VERSION,
  missingPlugin,
  requireSaved,
  type SavedEncoder,
} from "./encoder.js";
import { EncoderError } from "./errors.js";
import { NaNLabelEncoder } from "./label-encoder.js";
import { FittedMultiNormalizer, type FittedTarget } from "./multi-normalizer.js";
import { EncoderNormalizer, GroupNormalizer, Normalizer } from "./normalizers.js";

function readEnvelope(json: unknown): SavedEncoder {
  let parsed = json;
  if (typeof json === "string") {
    try {
      parsed = JSON.parse(json);
    } catch {
      requireSaved(false, "it is not JSON");
    }
  }
  const { version, name, state } = (parsed ?? {}) as Partial<SavedEncoder>;
  requireSaved(
    typeof version === "number" && typeof name === "string",
    "it has no version or no name",
  );
  if (version === FORMAT_VERSION) return { version, name, state };
  throw new EncoderError(
    "INVALID_SAVED_ENCODER",
    `The saved encoder has format version ${version}, and this package reads ${FORMAT_VERSION}. ` +
      "Update @foretide/encoders.",
  );
}

function restore(json: unknown, extra: readonly Extension[]): FittedTarget | FittedMultiNormalizer {
  const { name, state } = readEnvelope(json);
  if (name === "MultiNormalizer") {
    const { normalizers } = (state ?? {}) as { normalizers?: unknown };
    requireSaved(Array.isArray(normalizers), `${name} has no list of normalizers`);
    return new FittedMultiNormalizer(
      normalizers.map((member) => restore(member, extra) as FittedTarget),
    );
  }
  const known = [
    new Normalizer(),
    new GroupNormalizer(),
    new EncoderNormalizer(),
    new NaNLabelEncoder(),
    ...extra.filter((item): item is Encoder => "restore" in item),
  ];
  const encoder = known.find((candidate) => candidate.name === name);
  if (!encoder) throw missingPlugin("encoder", name);
  return encoder.restore(state, extra);
}

/**
 * Restores any fitted encoder from its `toJSON`, parsed or as text. It runs no code from the file:
 * plugin encoders and custom transformations are looked up by name in `extra`.
 * `Fitted` states which kind the caller saved, and is not checked.
 */
export function loadEncoder<Fitted extends FittedTarget | FittedMultiNormalizer = FittedEncoder>(
  json: unknown,
  extra: readonly Extension[] = [],
): Fitted {
  return restore(json, extra) as Fitted;
}
