// The operations that blocks are written in. They treat each row, one step of one sample, alone,
// and only describe the work: `fuse` runs a description as one kernel, or as plain operations.

import type { Parameter } from "../weights.js";

export type Activation = "elu" | "relu" | "selu" | "sigmoid" | "softplus";

export type Op =
  /** Columns from `start` of an input, `lag` steps earlier; zeros before its first step. */
  | { readonly op: "input"; readonly input: number; readonly start: number; readonly lag: number }
  /** The sum of the table's rows whose numbers are in these columns of an input. */
  | {
      readonly op: "embed";
      readonly input: number;
      readonly columns: readonly number[];
      readonly table: Parameter;
      readonly classes: number;
      /** Whether row 0 is frozen. */
      readonly padded: boolean;
    }
  | { readonly op: "columns"; readonly start: number }
  | { readonly op: "linear"; readonly weight: Parameter; readonly bias: Parameter | undefined }
  | { readonly op: "activation"; readonly kind: Activation }
  | { readonly op: "dropout"; readonly rate: number }
  | { readonly op: "sum"; readonly factor: number }
  | {
      readonly op: "norm";
      readonly gain: Parameter;
      readonly bias: Parameter;
      readonly epsilon: number;
    }
  | { readonly op: "resample"; readonly gate: Parameter }
  | { readonly op: "zeros" | "concat" | "glu" | "mix" | "softmax" };

/** A vector per row, as the operation that makes it. */
export type Row = Op & { readonly width: number; readonly of: readonly Row[] };

/** The kernels trust these checks. A failure is a fault in a network, never in the user's data. */
function demand(holds: boolean, what: string): asserts holds {
  if (!holds) throw new Error(`A network is put together wrongly: ${what}.`);
}

export function zeros(width: number): Row {
  return { op: "zeros", width, of: [] };
}

export function columns(x: Row, start: number, width = 1): Row {
  demand(start >= 0 && start + width <= x.width, "columns out of range");
  if (x.op === "input") return { ...x, start: x.start + start, width };
  return { op: "columns", start, width, of: [x] };
}

/** `x` cut into `parts` of equal width. */
export function split(x: Row, parts: number): Row[] {
  const width = x.width / parts;
  return Array.from({ length: parts }, (_, part) => columns(x, part * width, width));
}

export function lagged(x: Row, lag: number): Row {
  if (lag === 0) return x;
  if (x.op === "concat") return concat(x.of.map((part) => lagged(part, lag)));
  demand(x.op === "input", "only an input can be lagged");
  return { ...x, lag: x.lag + lag };
}

export function embed(
  codes: Row,
  places: readonly number[],
  table: Parameter,
  padded = false,
): Row {
  demand(codes.op === "input" && places.length > 0, "codes must be columns of an input");
  const [classes = 0, width = 0] = table.shape;
  const own = places.map((place) => codes.start + place);
  return { op: "embed", input: codes.input, columns: own, table, classes, padded, width, of: [] };
}

export function concat(parts: readonly Row[]): Row {
  const width = parts.reduce((total, part) => total + part.width, 0);
  return parts.length === 1 ? (parts[0] as Row) : { op: "concat", width, of: parts };
}

/** x·weight + bias, where the weight is `[x.width, width]`. */
export function affine(x: Row, weight: Parameter, bias?: Parameter): Row {
  const [depth, width = 0] = weight.shape;
  demand(depth === x.width, `${weight.name} takes ${depth} columns, not ${x.width}`);
  return { op: "linear", weight, bias, width, of: [x] };
}

export function activate(kind: Activation, x: Row): Row {
  return { op: "activation", kind, width: x.width, of: [x] };
}

export function dropout(x: Row, rate: number): Row {
  return rate > 0 ? { op: "dropout", rate, width: x.width, of: [x] } : x;
}

/** The first half of `x` times the sigmoid of the second. */
export function glu(x: Row): Row {
  return { op: "glu", width: x.width / 2, of: [x] };
}

function commonWidth(parts: readonly Row[]): number {
  const width = parts[0]?.width ?? 0;
  demand(width > 0 && parts.every((part) => part.width === width), "widths differ");
  return width;
}

/** The sum of the parts that are there, times `factor`. */
export function sum(parts: readonly (Row | undefined)[], factor = 1): Row {
  const of = parts.filter((part) => part !== undefined);
  if (of.length === 1 && factor === 1) return of[0] as Row;
  return { op: "sum", factor, width: commonWidth(of), of };
}

export function mean(parts: readonly Row[]): Row {
  return sum(parts, 1 / parts.length);
}

/** Σ weights[j]·parts[j]. */
export function mix(weights: Row, parts: readonly Row[]): Row {
  demand(weights.width === parts.length, "one weight per part");
  return { op: "mix", width: commonWidth(parts), of: [weights, ...parts] };
}

export function normalize(x: Row, gain: Parameter, bias: Parameter, epsilon: number): Row {
  demand(gain.size === x.width, `${gain.name} takes ${gain.size} columns, not ${x.width}`);
  return { op: "norm", gain, bias, epsilon, width: x.width, of: [x] };
}

/** `x` interpolated linearly to the gate's width, times twice the gate's sigmoid. */
export function stretch(x: Row, gate: Parameter): Row {
  return { op: "resample", gate, width: gate.size, of: [x] };
}

export function softmax(x: Row): Row {
  return { op: "softmax", width: x.width, of: [x] };
}
