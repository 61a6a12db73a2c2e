import { type Encoder, type FittedEncoder, type SavedEncoder, saved } from "./encoder.js";
import { EncoderError, requireOption } from "./errors.js";
import type { TargetScale } from "./estimate.js";
import type { FittedNormalizer } from "./fitted-normalizer.js";
import type { Groups } from "./groups.js";
import type { FittedLabelEncoder, NaNLabelEncoder } from "./label-encoder.js";
import type { Labels } from "./labels.js";

export type FittedTarget = FittedEncoder | FittedLabelEncoder;

/** The members check their own columns, so those are handed on without a type of their own. */
function eachTarget<Member, Result>(
  members: readonly Member[],
  columns: readonly Labels[],
  action: (member: Member, column: never) => Result,
): Result[] {
  if (columns.length !== members.length) {
    throw new EncoderError(
      "SHAPE_MISMATCH",
      `MultiNormalizer has ${members.length} targets but was given ${columns.length} columns. ` +
        "Give one per target.",
    );
  }
  return members.map((member, index) => action(member, columns[index] as never));
}

/** One normalizer or label encoder per target. Every method maps over the list. */
export class MultiNormalizer {
  readonly name = "MultiNormalizer";
  readonly normalizers: readonly (Encoder | NaNLabelEncoder)[];

  constructor(normalizers: readonly (Encoder | NaNLabelEncoder)[]) {
    requireOption(
      Array.isArray(normalizers) &&
        normalizers.length > 0 &&
        normalizers.every((member) => typeof member?.restore === "function"),
      this.name,
      "pass a list with one normalizer or label encoder per target",
    );
    this.normalizers = [...normalizers];
  }

  fit(targets: readonly Labels[], groups?: Groups): FittedMultiNormalizer {
    return new FittedMultiNormalizer(
      eachTarget(this.normalizers, targets, (member, column) =>
        member.fit(column, groups as never),
      ),
    );
  }
}

export class FittedMultiNormalizer {
  constructor(readonly normalizers: readonly FittedTarget[]) {}

  transform(targets: readonly Labels[], groups?: Groups): (Float64Array | Int32Array)[] {
    return eachTarget(this.normalizers, targets, (member, column) =>
      member.transform(column, groups as never),
    );
  }

  inverseTransform(targets: readonly ArrayLike<number>[], groups?: Groups): Labels[] {
    return eachTarget(this.normalizers, targets, (member, column) =>
      member.inverseTransform(column, groups as never),
    );
  }

  /** A plugin encoder without `decode` is inverted. */
  decode(outputs: readonly ArrayLike<number>[], groups?: Groups): Float64Array[] {
    return eachTarget(this.normalizers, outputs, (member, column) =>
      "decode" in member
        ? (member as Pick<FittedNormalizer, "decode">).decode(column, groups)
        : member.inverseTransform(column, groups as never),
    );
  }

  /** Undefined for a plugin encoder that has no centre and scale. */
  parameters(group?: Parameters<FittedNormalizer["parameters"]>[0]): (TargetScale | undefined)[] {
    return this.normalizers.map((member) =>
      (member as Partial<Pick<FittedNormalizer, "parameters">>).parameters?.(group),
    );
  }

  toJSON(): SavedEncoder {
    return saved("MultiNormalizer", {
      normalizers: this.normalizers.map((member) => member.toJSON()),
    });
  }
}
