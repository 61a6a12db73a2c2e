import { MetricError } from "./errors.js";
import { digamma, logGamma, sigmoid, softplus } from "./special.js";

type Arithmetic = "add" | "sub" | "mul" | "div" | "maximum" | "minimum";

/** An input of an operation, and how the result's gradient adds `into` that input's. */
interface Source {
  readonly input: Values;
  pull(gradient: Float64Array, into: Float64Array): void;
}

function apply(operation: Arithmetic, a: number, b: number): number {
  switch (operation) {
    case "add":
      return a + b;
    case "sub":
      return a - b;
    case "mul":
      return a * b;
    case "div":
      return a / b;
    case "maximum":
      return Math.max(a, b);
    case "minimum":
      return Math.min(a, b);
  }
}

type Slope = (a: number, b: number) => number;

/** Derivatives by the left and the right operand. A tie goes to the left. */
const SLOPES: Record<Arithmetic, readonly [Slope, Slope]> = {
  add: [() => 1, () => 1],
  sub: [() => 1, () => -1],
  mul: [(_, b) => b, (a) => a],
  div: [(_, b) => 1 / b, (a, b) => -a / b / b],
  maximum: [(a, b) => Number(a >= b), (a, b) => Number(a < b)],
  minimum: [(a, b) => Number(a <= b), (a, b) => Number(a > b)],
};

/** Steps through `data` per row and per column; an axis of length 1 repeats. */
function strides({ rows, columns }: Values): [number, number] {
  return [rows === 1 ? 0 : columns, columns === 1 ? 0 : 1];
}

function joinedLength(a: number, b: number): number {
  if (a === b || a === 1 || b === 1) return a === 1 ? b : a;
  throw new MetricError("SHAPE_MISMATCH", `A formula combines axes of length ${a} and ${b}.`);
}

/**
 * The array that formulas are written against: one row per cell, one column per output, float64.
 * Operations return new arrays and repeat a number, a single row or a single column as needed.
 * In training each result also records how it was made, which gives every formula its gradient.
 */
export class Values {
  readonly data: Float64Array;
  readonly rows: number;
  readonly columns: number;
  /** @internal Set only on results that depend on a training input. */
  readonly sources: readonly Source[] | undefined;

  /** @internal */
  constructor(data: Float64Array, rows: number, columns: number, sources?: readonly Source[]) {
    this.data = data;
    this.rows = rows;
    this.columns = columns;
    this.sources = sources;
  }

  add(other: Values | number): Values {
    return combine("add", this, other);
  }
  sub(other: Values | number): Values {
    return combine("sub", this, other);
  }
  mul(other: Values | number): Values {
    return combine("mul", this, other);
  }
  div(other: Values | number): Values {
    return combine("div", this, other);
  }
  maximum(other: Values | number): Values {
    return combine("maximum", this, other);
  }
  minimum(other: Values | number): Values {
    return combine("minimum", this, other);
  }

  /** Any function of one number. `slope` gets the input x and the result y. */
  map(f: (x: number) => number, slope: (x: number, y: number) => number): Values {
    const result = new Float64Array(this.data.length);
    for (let i = 0; i < result.length; i++) result[i] = f(this.data[i] as number);
    return mapped(this, result, slope);
  }

  abs(): Values {
    // Most metrics pass through here, and a direct call is far cheaper than one through `map`.
    const result = this.data.slice();
    for (let i = 0; i < result.length; i++) result[i] = Math.abs(result[i] as number);
    return mapped(this, result, Math.sign);
  }
  neg(): Values {
    return this.mul(-1);
  }
  square(): Values {
    return this.mul(this);
  }
  /** The slope at 0 is taken as 0, so that a perfect fit has a finite gradient. */
  sqrt(): Values {
    return this.map(Math.sqrt, (_, y) => (y === 0 ? 0 : 0.5 / y));
  }
  exp(): Values {
    return this.map(Math.exp, (_, y) => y);
  }
  expm1(): Values {
    return this.map(Math.expm1, Math.exp);
  }
  log(): Values {
    return this.map(Math.log, (x) => 1 / x);
  }
  log1p(): Values {
    return this.map(Math.log1p, (x) => 1 / (1 + x));
  }
  /** ln Γ(x), for x > 0. */
  logGamma(): Values {
    return this.map(logGamma, digamma);
  }
  sigmoid(): Values {
    return this.map(sigmoid, (_, y) => y * (1 - y));
  }
  /** ln(1 + eˣ). */
  softplus(): Values {
    return this.map(softplus, sigmoid);
  }
  tanh(): Values {
    return this.map(Math.tanh, (_, y) => 1 - y * y);
  }

  /** One output of every cell, such as a distribution's second parameter. */
  column(index: number): Values {
    if (!(Number.isInteger(index) && index >= 0 && index < this.columns)) {
      throw new MetricError(
        "SHAPE_MISMATCH",
        `A formula reads output ${index}, but the prediction has ${this.columns} per cell.`,
      );
    }
    return gather(this, this.rows, 1, (row) => row * this.columns + index);
  }
}

export function columnOf(data: Float64Array): Values {
  return new Values(data, data.length, 1);
}

export function rowOf(numbers: readonly number[]): Values {
  return new Values(Float64Array.from(numbers), 1, numbers.length);
}

export function numberOf(values: Values): number {
  return values.data[0] as number;
}

function derived(data: Float64Array, rows: number, columns: number, ...sources: Source[]): Values {
  const tracked = sources.filter(({ input }) => input.sources !== undefined);
  return new Values(data, rows, columns, tracked.length > 0 ? tracked : undefined);
}

function mapped(input: Values, result: Float64Array, slope: Slope): Values {
  return derived(result, input.rows, input.columns, {
    input,
    pull(gradient, into) {
      for (let i = 0; i < into.length; i++) {
        const change = slope(input.data[i] as number, result[i] as number);
        (into[i] as number) += (gradient[i] as number) * change;
      }
    },
  });
}

function combine(operation: Arithmetic, left: Values, other: Values | number): Values {
  const right = typeof other === "number" ? rowOf([other]) : other;
  const rows = joinedLength(left.rows, right.rows);
  const columns = joinedLength(left.columns, right.columns);
  const [leftRow, leftColumn] = strides(left);
  const [rightRow, rightColumn] = strides(right);
  const [a, b] = [left.data, right.data];
  const result = new Float64Array(rows * columns);
  for (let column = 0; column < columns; column++) {
    let i = column * leftColumn;
    let j = column * rightColumn;
    for (let out = column; out < result.length; out += columns, i += leftRow, j += rightRow) {
      result[out] = apply(operation, a[i] as number, b[j] as number);
    }
  }

  const source = (input: Values, side: 0 | 1): Source => ({
    input,
    pull(gradient, into) {
      const slope = SLOPES[operation][side];
      for (let row = 0, out = 0; row < rows; row++) {
        for (let column = 0; column < columns; column++, out++) {
          const i = row * leftRow + column * leftColumn;
          const j = row * rightRow + column * rightColumn;
          const change = slope(a[i] as number, b[j] as number);
          (into[side === 0 ? i : j] as number) += (gradient[out] as number) * change;
        }
      }
    },
  });
  return derived(result, rows, columns, source(left, 0), source(right, 1));
}

type IndexMap = (index: number) => number;

/** An array whose element i is the input's element `from(i)`. */
export function gather(input: Values, rows: number, columns: number, from: IndexMap): Values {
  const result = new Float64Array(rows * columns);
  for (let i = 0; i < result.length; i++) result[i] = input.data[from(i)] as number;
  return derived(result, rows, columns, {
    input,
    pull(gradient, into) {
      for (let i = 0; i < gradient.length; i++) (into[from(i)] as number) += gradient[i] as number;
    },
  });
}

/** An array to whose element `to(i)` the input's element i is added. */
export function scatter(input: Values, rows: number, columns: number, to: IndexMap): Values {
  const result = new Float64Array(rows * columns);
  for (let i = 0; i < input.data.length; i++) (result[to(i)] as number) += input.data[i] as number;
  return derived(result, rows, columns, {
    input,
    pull(gradient, into) {
      for (let i = 0; i < into.length; i++) (into[i] as number) += gradient[to(i)] as number;
    },
  });
}

/** Maps each element of an array with `columns` columns to the same column of another row. */
export function acrossRows(rows: ArrayLike<number>, columns: number): IndexMap {
  if (columns === 1) return (i) => rows[i] as number;
  return (i) => (rows[Math.floor(i / columns)] as number) * columns + (i % columns);
}

export function pickRows(input: Values, rows: ArrayLike<number>): Values {
  return gather(input, rows.length, input.columns, acrossRows(rows, input.columns));
}

export function rowSums(input: Values): Values {
  return scatter(input, input.rows, 1, (i) => Math.floor(i / input.columns));
}

export function sum(input: Values): Values {
  let total = 0;
  for (let i = 0; i < input.data.length; i++) total += input.data[i] as number;
  return derived(Float64Array.of(total), 1, 1, {
    input,
    pull(gradient, into) {
      for (let i = 0; i < into.length; i++) (into[i] as number) += gradient[0] as number;
    },
  });
}

/** Sets single columns side by side. */
export function sideBySide(columns: readonly Values[]): Values {
  const width = columns.length;
  return columns
    .map((column, index) => scatter(column, column.rows, width, (row) => row * width + index))
    .reduce((joined, column) => joined.add(column));
}

/** Reverse-mode differentiation: the gradient of `output`, weighted by `seed`, by each input. */
export function gradients(
  output: Values,
  seed: Float64Array,
  inputs: readonly Values[],
): Float64Array[] {
  const found = new Map<Values, Float64Array>();
  const inputsFirst: Values[] = [];
  const visit = (values: Values): void => {
    if (found.has(values)) return;
    found.set(values, values === output ? seed : new Float64Array(values.data.length));
    for (const { input } of values.sources ?? []) visit(input);
    inputsFirst.push(values);
  };
  visit(output);
  const gradientOf = (values: Values) => found.get(values) ?? new Float64Array(values.data.length);
  for (const values of inputsFirst.reverse()) {
    for (const { input, pull } of values.sources ?? []) pull(gradientOf(values), gradientOf(input));
  }
  return inputs.map(gradientOf);
}
