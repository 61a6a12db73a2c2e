import * as tf from "@tensorflow/tfjs-core";
// Of the TensorFlow.js packages that Node can load, this is the smallest that registers gradients.
import "@tensorflow/tfjs-layers";
import { registerFused } from "./fused.js";
import { REPLACEMENTS } from "./general.js";
import { NATIVE, NativeBackend } from "./storage.js";

/** Above the stock CPU backend, and below any that a user installs for speed. */
const PRIORITY = 1.5;

function replaced({ kernelName, kernelFunc: stock }: tf.KernelConfig): tf.KernelFunc {
  const replacement = REPLACEMENTS[kernelName];
  if (!replacement) return stock;
  return (call) => {
    const inputs = Object.values(call.inputs) as tf.TensorInfo[];
    if (inputs.some(({ dtype }) => dtype !== "float32")) return stock(call);
    return replacement(call.backend as NativeBackend, inputs, call.attrs as never) ?? stock(call);
  };
}

/** Adds the backend "foretide": every kernel of the stock CPU backend, with the hot ones in Rust. */
export function registerNative(): void {
  if (tf.findBackendFactory(NATIVE)) return;
  tf.registerBackend(NATIVE, () => new NativeBackend(), PRIORITY);
  for (const kernel of tf.getKernelsForBackend("cpu"))
    tf.registerKernel({ ...kernel, backendName: NATIVE, kernelFunc: replaced(kernel) });
  registerFused();
}
