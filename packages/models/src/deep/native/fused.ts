// Puts a Rust kernel and its backward pass on the TensorFlow.js tape, as one operation.

import type { native } from "@foretide/core-native";
import * as tf from "@tensorflow/tfjs-core";
import { NATIVE, type NativeBackend } from "./storage.js";

export interface FusedKernel {
  readonly outputShapes: readonly (readonly number[])[];
  /** Floats that `forward` may write for `backward`. Both get them after their inputs. */
  readonly recordSize?: number;
  forward(team: native.Team, inputs: Float32Array[], outputs: Float32Array[]): void;
  /** Fills a gradient per input from those `given` per output. A constant's is empty. */
  backward(
    team: native.Team,
    inputs: Float32Array[],
    given: Float32Array[],
    gradients: Float32Array[],
  ): void;
}

interface Attributes {
  readonly kernel: FusedKernel;
  /** Per input, whether it needs no gradient. */
  readonly constant: readonly boolean[];
}

const FORWARD = "ForetideFused";
const BACKWARD = "ForetideFusedGrad";

const constants = new WeakSet<tf.Tensor>();

/** A tensor of data, whose gradient fused kernels do not compute. It keeps `values` as they are. */
export function constant(values: Float32Array, shape: readonly number[]): tf.Tensor {
  const tensor = tf.engine().makeTensor(values, [...shape], "float32");
  constants.add(tensor);
  return tensor;
}

function run(name: string, inputs: readonly tf.Tensor[], attributes: Attributes): tf.Tensor[] {
  const results = tf
    .engine()
    .runKernel(
      name,
      inputs as unknown as tf.NamedTensorMap,
      attributes as unknown as tf.NamedAttrMap,
    );
  return results as tf.Tensor[];
}

export function runFused(
  backend: NativeBackend,
  kernel: FusedKernel,
  inputs: readonly tf.Tensor[],
): tf.Tensor[] {
  const constant = inputs.map((input) => constants.has(input));
  if (kernel.recordSize === undefined) return run(FORWARD, inputs, { kernel, constant });
  // As an output, the record would be given a gradient of zeros as large as itself.
  const record = tf.engine().makeTensorFromTensorInfo(backend.allocate([kernel.recordSize]));
  const outputs = run(FORWARD, [...inputs, record], { kernel, constant: [...constant, true] });
  record.dispose();
  return outputs;
}

function register(
  kernelName: string,
  work: (
    backend: NativeBackend,
    inputs: tf.TensorInfo[],
    attributes: Attributes,
  ) => tf.TensorInfo[],
): void {
  tf.registerKernel({
    kernelName,
    backendName: NATIVE,
    kernelFunc: ({ backend, inputs, attrs }) =>
      work(
        backend as NativeBackend,
        inputs as unknown as tf.TensorInfo[],
        attrs as unknown as Attributes,
      ),
  });
}

export function registerFused(): void {
  register(FORWARD, (backend, inputs, { kernel }) => {
    const outputs = kernel.outputShapes.map((shape) => backend.allocate(shape));
    kernel.forward(backend.team, inputs.map(backend.floats), outputs.map(backend.floats));
    return outputs;
  });
  register(BACKWARD, (backend, tensors, { kernel, constant }) => {
    const { team, floats } = backend;
    const [inputs, given] = [tensors.slice(0, constant.length), tensors.slice(constant.length)];
    const gradients = inputs.map(({ shape }, at) => backend.allocate(constant[at] ? [0] : shape));
    kernel.backward(team, inputs.map(floats), given.map(floats), gradients.map(floats));
    return gradients;
  });
  tf.registerGradient({
    kernelName: FORWARD,
    saveAllInputs: true,
    gradFunc(given, inputs, attributes) {
      const gradients = run(BACKWARD, inputs.concat(given), attributes as unknown as Attributes);
      return Object.fromEntries(gradients.map((gradient, at) => [at, () => gradient]));
    },
  });
}
