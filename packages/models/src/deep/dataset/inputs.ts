// Lists the columns of a batch: the user's variables, and those that the options add.

import type { DatasetOptions } from "./options.js";
import { isGroup, requireKeys, type Variable } from "./roles.js";
import type { Categorical, Real, Role, SavedDataset, Scaler } from "./saved.js";

const ROLES: readonly Role[] = ["static", "known", "unknown"];

type Spread = { readonly mean: number; readonly deviation: number };

interface Columns {
  readonly targets: readonly string[];
  readonly variables: readonly Variable[];
  readonly scalers: readonly Scaler[];
  spreadOf(target: Scaler): { center: Spread; scale: Spread };
}

type Options = DatasetOptions &
  Pick<SavedDataset, "maxEncoderLength" | "minEncoderLength" | "maxPredictionLength">;

function addedReals({ targets, scalers, spreadOf }: Columns, options: Options): Real[] {
  const {
    maxEncoderLength,
    minEncoderLength,
    maxPredictionLength,
    addEncoderLength = "auto",
  } = options;
  const added: Real[] = [];
  if (addEncoderLength === "auto" ? minEncoderLength !== maxEncoderLength : addEncoderLength) {
    added.push({ name: "encoder_length", role: "static", kind: "encoderLength" });
  }
  for (const scaler of scalers.filter(({ column }) => targets.includes(column))) {
    const { column } = scaler;
    if (options.addTargetScales) {
      const spread = spreadOf(scaler);
      for (const kind of ["center", "scale"] as const) {
        added.push({ name: `${column}_${kind}`, role: "static", kind, column, ...spread[kind] });
      }
    }
    if (options.addLogScale)
      added.push({ name: `${column}_log_scale`, role: "static", kind: "logScale", column });
  }
  const position = (name: string, shift: number, divisor: number) =>
    added.push({ name, role: "known", kind: "position", shift, divisor });
  if (options.addRelativeTimeIdx) position("relative_time_idx", 0, Math.max(1, maxEncoderLength));
  if (options.addRelativeAge)
    position("relative_age", maxEncoderLength, maxEncoderLength + maxPredictionLength);
  for (const period of new Set(options.seasons)) {
    added.push({ name: `season_${period}_sin`, role: "known", kind: "wave", period, turn: 0 });
    added.push({ name: `season_${period}_cos`, role: "known", kind: "wave", period, turn: 0.25 });
  }
  return added;
}

export function listInputs(
  columns: Columns,
  options: Options,
): Pick<SavedDataset, "reals" | "categoricals"> {
  const { targets, variables, scalers } = columns;
  const taken = new Set([
    ...targets,
    ...variables.flatMap(({ name, columns = [] }) => [name, ...columns]),
  ]);
  const freeName = (wanted: string): string => {
    let name = wanted;
    while (taken.has(name)) name += "_";
    taken.add(name);
    return name;
  };
  const reals: Real[] = [];
  const categoricals: Categorical[] = [];
  const add = (name: string, role: Role, source: string, lag: number) =>
    scalers.some(({ column }) => column === source)
      ? reals.push({ name, role, kind: "value", column: source, lag })
      : categoricals.push({ name, role, vocabulary: source, lag });

  for (const { name, role } of variables) add(name, role, name, 0);
  for (const real of addedReals(columns, options))
    reals.push({ ...real, name: freeName(real.name) });

  const { lags = [] } = options;
  const lagged: [string, readonly number[]][] = Array.isArray(lags)
    ? targets.map((name) => [name, lags])
    : Object.entries(lags);
  const varying = variables.filter((variable) => variable.role !== "static" && !isGroup(variable));
  requireKeys(
    "lags",
    lagged.map(([name]) => name),
    [...new Set([...targets, ...varying.map(({ name }) => name)])],
    "targets and time-varying columns",
  );
  for (const [source, steps] of lagged) {
    const isKnown = varying.some(({ name, role }) => name === source && role === "known");
    for (const lag of new Set(steps)) {
      const role = isKnown || lag >= options.maxPredictionLength ? "known" : "unknown";
      add(freeName(`${source}_lagged_by_${lag}`), role, source, lag);
    }
  }
  const byRole = (a: { role: Role }, b: { role: Role }) =>
    ROLES.indexOf(a.role) - ROLES.indexOf(b.role);
  return { reals: reals.sort(byRole), categoricals: categoricals.sort(byRole) };
}
