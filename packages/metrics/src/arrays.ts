import { MetricError } from "./errors.js";

/** Numbers in row-major order: the last axis varies fastest. */
export interface FlatArray {
  readonly data: Float64Array;
  readonly shape: readonly number[];
}

/** Nested arrays, a typed array, a list of typed arrays, or flat data with a shape. */
export type NumberArray =
  | ArrayLike<number>
  | readonly NumberArray[]
  | { readonly data: ArrayLike<number>; readonly shape: readonly number[] };

export type NestedArray = number[] | NestedArray[];

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

export function showShape(shape: readonly number[]): string {
  return `[${shape.join(", ")}]`;
}

export function startsWith(shape: readonly number[], prefix: readonly number[]): boolean {
  return prefix.every((length, axis) => shape[axis] === length);
}

/** The index along each axis of one flat position, as "[2, 0]". */
export function showPosition(position: number, shape: readonly number[]): string {
  return showShape(
    shape.map((length, axis) => Math.floor(position / sizeOf(shape.slice(axis + 1))) % length),
  );
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function flattenLists(label: string, lists: ArrayLike<unknown>): FlatArray {
  const shape: number[] = [];
  for (let level: unknown = lists; isList(level); level = level[0]) shape.push(level.length);
  const data = new Float64Array(sizeOf(shape));
  let filled = 0;

  const copy = (list: unknown, axis: number): void => {
    if (!isList(list) || list.length !== shape[axis]) {
      throw new MetricError(
        "SHAPE_MISMATCH",
        `${label} starts as ${showShape(shape)} but its rows differ in length at ` +
          `${showPosition(filled, shape)}. Pad them to one length and pass lengths.`,
      );
    }
    for (let index = 0; index < list.length; index++) {
      const item = list[index];
      if (axis < shape.length - 1) copy(item, axis + 1);
      else if (typeof item === "number") data[filled++] = item;
      // JSON has no NaN, so a missing value often arrives as null.
      else if (item === null) data[filled++] = Number.NaN;
      else {
        throw new MetricError(
          "INVALID_INPUT",
          `${label} holds ${JSON.stringify(String(item))} at ${showPosition(filled, shape)}, ` +
            "where a number belongs. Convert it, or write NaN for a missing value.",
        );
      }
    }
  };
  copy(lists, 0);
  return { data, shape };
}

/** Reads any accepted form. A Float64Array is shared, not copied, and never written to. */
export function toFlat(label: string, array: NumberArray): FlatArray {
  if (array instanceof Float64Array) return { data: array, shape: [array.length] };
  if (isList(array)) return flattenLists(label, array);
  if (!isList(array?.data) || !Array.isArray(array.shape)) {
    throw new MetricError(
      "INVALID_INPUT",
      `${label} must be an array, a typed array or { data, shape }.`,
    );
  }
  const { data } = toFlat(label, array.data);
  if (data.length !== sizeOf(array.shape)) {
    throw new MetricError(
      "SHAPE_MISMATCH",
      `${label} has ${data.length} numbers, but its shape ${showShape(array.shape)} needs ` +
        `${sizeOf(array.shape)}.`,
    );
  }
  return { data, shape: array.shape };
}

/** Turns a result into plain nested arrays. */
export function toNested({ data, shape }: FlatArray): NestedArray {
  const [length = 0, ...inner] = shape;
  if (inner.length === 0) return Array.from(data);
  const size = sizeOf(inner);
  return Array.from({ length }, (_, row) =>
    toNested({ data: data.subarray(row * size, (row + 1) * size), shape: inner }),
  );
}
