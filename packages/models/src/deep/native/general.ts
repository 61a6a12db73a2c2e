// Rust in place of the stock kernels that move or multiply many floats.

import { native } from "@foretide/core-native";
import * as tf from "@tensorflow/tfjs-core";
import type { NativeBackend } from "./storage.js";

type Info = tf.TensorInfo;

/** Gives undefined to leave a case to the stock kernel. */
export type Replacement = (
  backend: NativeBackend,
  inputs: readonly Info[],
  attributes: never,
) => Info | Info[] | undefined;

const stridesOf = (shape: readonly number[]): number[] => [
  ...tf.util.computeStrides([...shape]),
  1,
];

/** A tensor, and where in it a box starts. */
type Corner = readonly [Info, readonly number[]];

function copyBox(backend: NativeBackend, shape: readonly number[], from: Corner, to: Corner): void {
  const side = ([tensor, corner]: Corner): Side => {
    const strides = stridesOf(tensor.shape);
    const start = corner.reduce((sum, index, axis) => sum + index * (strides[axis] ?? 0), 0);
    return { values: backend.floats(tensor).subarray(start), strides };
  };
  if (!shape.includes(0)) copy(shape, side(from), side(to));
}

interface Side {
  readonly values: Float32Array;
  readonly strides: readonly number[];
}

function copy(shape: readonly number[], from: Side, to: Side): void {
  const axes = shape.flatMap((size, axis) => [
    size,
    from.strides[axis] ?? 0,
    to.strides[axis] ?? 0,
  ]);
  native.copyFloats(from.values, to.values, axes);
}

function cut(backend: NativeBackend, x: Info, corner: readonly number[], shape: number[]): Info {
  const part = backend.allocate(shape);
  copyBox(backend, shape, [x, corner], [part, []]);
  return part;
}

const along = (axis: number, index: number): number[] => [...Array(axis).fill(0), index];

function multiply(
  backend: NativeBackend,
  sides: readonly Info[],
  { transposeA = false, transposeB = false }: tf.BatchMatMulAttrs,
): Info | undefined {
  const [a, b] = sides as [Info, Info];
  const [m = 0, k = 0] = transposeA ? a.shape.slice(-2).reverse() : a.shape.slice(-2);
  const [depth, n = 0] = transposeB ? b.shape.slice(-2).reverse() : b.shape.slice(-2);
  const batch = a.shape.slice(0, -2);
  const fits = b.shape.length === 2 || tf.util.arraysEqual(batch, b.shape.slice(0, -2));
  if (!fits || depth !== k || [...a.shape, n].includes(0)) return undefined;
  const product = backend.allocate([...batch, m, n]);
  const { team, floats } = backend;
  native.multiplyMatrices(
    team,
    sides.map(floats),
    [transposeA, transposeB],
    [m, k, n],
    floats(product),
  );
  return product;
}

export const REPLACEMENTS: Readonly<Record<string, Replacement>> = {
  [tf.Add](backend, inputs) {
    const [a, b] = inputs as [Info, Info];
    if (!tf.util.arraysEqual(a.shape, b.shape)) return undefined;
    const sum = backend.allocate(a.shape);
    native.addFloats(backend.floats(a), backend.floats(b), backend.floats(sum));
    return sum;
  },
  [tf.BatchMatMul]: multiply,
  [tf.Concat](backend, parts, attributes: tf.ConcatAttrs) {
    const shapes = parts.map(({ shape }) => shape);
    const [axis = 0] = tf.util.parseAxisParam(attributes.axis, shapes[0] ?? []);
    tf.backend_util.assertParamsConsistent(shapes, axis);
    const whole = backend.allocate(tf.backend_util.computeOutShape(shapes, axis));
    let start = 0;
    for (const part of parts) {
      copyBox(backend, part.shape, [part, []], [whole, along(axis, start)]);
      start += part.shape[axis] ?? 0;
    }
    return whole;
  },
  [tf.SplitV](backend, inputs, { numOrSizeSplits, axis: given }: tf.SplitVAttrs) {
    const [x] = inputs as [Info];
    const [axis = 0] = tf.util.parseAxisParam(given, x.shape);
    let end = 0;
    return tf.backend_util.prepareSplitSize(x, numOrSizeSplits, axis).map((size) => {
      end += size;
      return cut(backend, x, along(axis, end - size), x.shape.with(axis, size));
    });
  },
  [tf.Slice](backend, inputs, { begin, size }: tf.SliceAttrs) {
    const [x] = inputs as [Info];
    const [corner = [], shape = []] = tf.slice_util.parseSliceParams(x, begin, size);
    tf.slice_util.assertParamsValid(x, corner, shape);
    return cut(backend, x, corner, shape);
  },
  [tf.PadV2](backend, inputs, { paddings, constantValue }: tf.PadV2Attrs) {
    const [x] = inputs as [Info];
    const shape = paddings.map(([before, after], axis) => before + (x.shape[axis] ?? 0) + after);
    const whole = backend.allocate(shape);
    backend.floats(whole).fill(constantValue);
    copyBox(backend, x.shape, [x, []], [whole, paddings.map(([before]) => before)]);
    return whole;
  },
  [tf.Transpose](backend, inputs, { perm }: tf.TransposeAttrs) {
    const [x] = inputs as [Info];
    if (x.shape.includes(0)) return undefined;
    const permuted = (values: readonly number[]): number[] => perm.map((axis) => values[axis] ?? 0);
    const turned = backend.allocate(permuted(x.shape));
    copy(
      turned.shape,
      { values: backend.floats(x), strides: permuted(stridesOf(x.shape)) },
      { values: backend.floats(turned), strides: stridesOf(turned.shape) },
    );
    return turned;
  },
};
