// What a network needs to know of a dataset's columns.

import type { Label, Normalizer, Transformation } from "@foretide/encoders";
import type { Variables } from "../batch.js";
import { isGroup } from "./roles.js";
import type { Role, SavedDataset, Vocabulary } from "./saved.js";
import { loadScaler } from "./scalers.js";
import { loadVocabulary } from "./vocabularies.js";

export interface DatasetTarget {
  readonly name: string;
  /** The label of each code, if it holds classes. */
  readonly classes: readonly (Label | null)[] | undefined;
  /** What a loss takes as `options.normalizer`. */
  readonly normalizer: Partial<Pick<Normalizer, "transformation" | "center">>;
  /** The column of `xReals` that holds its scaled value, if it is an input. */
  readonly input: string | undefined;
}

export interface LaggedInput {
  readonly name: string;
  readonly source: string;
  readonly lag: number;
}

export function targetsOf(
  saved: SavedDataset,
  plugins: readonly Transformation[],
): DatasetTarget[] {
  return saved.targets.map((name) => {
    const scaler = saved.scalers.find(({ column }) => column === name);
    const vocabulary = saved.vocabularies.find((item) => item.name === name);
    const encoder = scaler && loadScaler(scaler, plugins).encoder;
    return {
      name,
      classes: vocabulary && loadVocabulary(vocabulary).classes,
      normalizer: encoder ? { transformation: encoder.transformation, center: encoder.center } : {},
      input: saved.reals.find((real) => real.name === name)?.name,
    };
  });
}

export function laggedOf({ reals, categoricals }: SavedDataset): LaggedInput[] {
  return [
    ...reals.flatMap((real) =>
      real.kind === "value" ? { name: real.name, source: real.column, lag: real.lag } : [],
    ),
    ...categoricals.map(({ name, vocabulary, lag }) => ({ name, source: vocabulary, lag })),
  ].filter(({ lag }) => lag > 0);
}

/** Each categorical variable with its vocabulary. */
export function withVocabularies({ categoricals, vocabularies }: SavedDataset) {
  return categoricals.map((input) => ({
    ...input,
    vocabulary: vocabularies.find(({ name }) => name === input.vocabulary) as Vocabulary,
  }));
}

export function variablesOf(saved: SavedDataset): Variables {
  const categoricals = withVocabularies(saved).map((input) => ({
    ...input,
    fitted: loadVocabulary(input.vocabulary),
  }));
  const named = (inputs: readonly { name: string; role: Role }[], ...roles: Role[]) =>
    inputs.filter(({ role }) => roles.includes(role)).map(({ name }) => name);
  return {
    xReals: saved.reals.map(({ name }) => name),
    xCategoricals: categoricals.flatMap(({ name, vocabulary }) =>
      isGroup(vocabulary) ? vocabulary.columns : [name],
    ),
    staticCategoricals: named(categoricals, "static"),
    staticReals: named(saved.reals, "static"),
    timeVaryingCategoricalsEncoder: named(categoricals, "known", "unknown"),
    timeVaryingRealsEncoder: named(saved.reals, "known", "unknown"),
    timeVaryingCategoricalsDecoder: named(categoricals, "known"),
    timeVaryingRealsDecoder: named(saved.reals, "known"),
    categoricalGroups: Object.fromEntries(
      saved.vocabularies.filter(isGroup).map(({ name, columns }) => [name, columns]),
    ),
    embeddingLabels: Object.fromEntries(
      categoricals.map(({ name, fitted }) => [name, fitted.classes]),
    ),
    // A panel's unknown static label is trained, through `unknownRate`.
    embeddingPaddings: categoricals
      .filter(({ role, fitted }) => fitted.encoder.addNan && (saved.table || role !== "static"))
      .map(({ name }) => name),
  };
}
