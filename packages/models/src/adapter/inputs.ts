import { ForetideError } from "@foretide/core-native";
import {
  type FittedLabelEncoder,
  loadEncoder,
  NaNLabelEncoder,
  Normalizer,
  type SavedEncoder,
} from "@foretide/encoders";
import type { Covariate, Panel, Warning } from "@foretide/preprocess";
import {
  count,
  isConstant,
  listSome,
  matchKeys,
  quote,
  take,
  textAt,
} from "@foretide/preprocess/internal";

/** Labels beyond the commonest this many share the slot of unknown labels. */
const MAX_LABELS = 12;

/** How one covariate is put to the feature kernel, as learned from the training panel. */
export interface Input {
  readonly name: string;
  readonly role: Covariate["role"];
  readonly encoder: SavedEncoder;
  /** For categories: the commonest labels, which get a feature each, and their codes. */
  readonly labels: readonly { readonly label: string; readonly code: number }[] | null;
}

export interface EncodedInput {
  readonly values: Float64Array;
  readonly isStatic: boolean;
  readonly future?: Float64Array;
}

/** The covariates, and the id columns as static categories. */
export function columnsOf(panel: Panel): Covariate[] {
  const ids = panel.keys.columns.map((column): Covariate => {
    const texts = Array.from(panel.starts, (_, series) => textAt(column, series));
    const levels = [...new Set(texts)];
    return {
      name: column.name,
      role: "static",
      values: Float64Array.from(matchKeys(texts, levels)),
      levels,
    };
  });
  return [...panel.covariates, ...ids];
}

/** Each series' latest value. */
function perSeries(panel: Panel, { role, values }: Covariate): Float64Array {
  return role === "static"
    ? values
    : take(
        values,
        panel.offsets.subarray(1).map((end) => end - 1),
      );
}

function fitLabels(
  values: Float64Array,
  levels: readonly string[],
): Pick<Input, "encoder" | "labels"> {
  const counts = new Float64Array(levels.length);
  for (const code of values) if (code >= 0) counts[code] = (counts[code] ?? 0) + 1;
  const seen = levels
    .map((label, level) => ({ label, times: counts[level] ?? 0 }))
    .filter(({ times }) => times > 0);
  const encoder = new NaNLabelEncoder({ addNan: true }).fit(seen.map(({ label }) => label));
  const codes = encoder.transform(seen.map(({ label }) => label));
  const ranked = seen
    .map((level, at) => ({ ...level, code: codes[at] ?? 0 }))
    .sort((a, b) => b.times - a.times || a.code - b.code);
  // Among many equally rare labels, such as ids, the first few would be an arbitrary choice.
  const tooRare = ranked[MAX_LABELS]?.times === 1 ? 1 : 0;
  const labels = ranked.slice(0, MAX_LABELS).filter(({ times }) => times > tooRare);
  return { encoder: encoder.toJSON(), labels: labels.map(({ label, code }) => ({ label, code })) };
}

/** Sees only the training rows: a column that has not changed in them yet counts as static. */
export function fitInputs(panel: Panel): Input[] {
  return columnsOf(panel).flatMap((column): Input[] => {
    const { name, levels } = column;
    const isStatic = column.role === "static" || panel.isSteady(column.values);
    const values = isStatic ? perSeries(panel, column) : column.values;
    if (isConstant(values)) return [];
    const role = isStatic ? "static" : column.role;
    return [
      {
        name,
        role,
        ...(levels
          ? fitLabels(values, levels)
          : { encoder: new Normalizer({ eps: 0 }).fit(values).toJSON(), labels: null }),
      },
    ];
  });
}

function labelEncoding(
  input: Input,
  levels: readonly string[],
  unknown: Set<string>,
): (values: Float64Array) => Float64Array {
  const { codes } = loadEncoder<FittedLabelEncoder>(input.encoder).encode(levels);
  return (values) =>
    values.map((level) => {
      if (codes[level] === 0) unknown.add(levels[level] ?? "");
      return codes[level] ?? 0;
    });
}

export function newLabelsWarning(column: string, labels: ReadonlySet<string>): Warning {
  const message = `${quote(column)} has labels that the model has not seen, and treats as unknown: ${listSome([...labels].sort().map(quote))}.`;
  return { code: "NEW_CATEGORIES", message };
}

/** Standardises numbers and codes labels. A missing number becomes the mean, a new label the unknown slot. */
export function encodeInputs(
  panel: Panel,
  inputs: readonly Input[],
  horizon: number,
): { encoded: EncodedInput[]; warnings: Warning[] } {
  const columns = columnsOf(panel);
  const warnings: Warning[] = [];
  const encoded = inputs.map((input): EncodedInput => {
    const column = columns.find(({ name }) => name === input.name);
    if (!column || Boolean(column.levels) !== Boolean(input.labels)) {
      const kind = input.labels ? "categorical" : "numeric";
      throw new ForetideError(
        "UNKNOWN_COLUMN",
        `The model needs the ${kind} column ${quote(input.name)}. Add it, or fit again without it.`,
      );
    }
    if (input.role === "known" && (!column.future || panel.futureSteps < horizon)) {
      const message = `The model needs ${quote(input.name)} for the next ${count(horizon, "step")}. Build the panel with that column known and horizon ${horizon}.`;
      throw new ForetideError("MISSING_FUTURE", message);
    }
    const unknown = new Set<string>();
    const encode = column.levels
      ? labelEncoding(input, column.levels, unknown)
      : (values: Float64Array) =>
          loadEncoder(input.encoder)
            .transform(values)
            .map((value) => value || 0);
    const isStatic = input.role === "static";
    const perRow = (): Float64Array =>
      column.role === "static" ? take(column.values, panel.rowSeries()) : column.values;
    const result = {
      values: encode(isStatic ? perSeries(panel, column) : perRow()),
      isStatic,
      ...(input.role === "known" && column.future && { future: encode(column.future) }),
    };
    if (unknown.size > 0 && !panel.schema.id.includes(input.name)) {
      warnings.push(newLabelsWarning(input.name, unknown));
    }
    return result;
  });
  return { encoded, warnings };
}
