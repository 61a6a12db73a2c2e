import { createRequire } from "node:module";
import util from "node:util";
import * as tf from "@tensorflow/tfjs-core";

/** Loads tfjs-node-gpu into this process, where it registers and selects its backend. */
export function registerTensorflow(folder: string): void {
  // Its kernels call these. Node 22 prints a warning for both, and Node 23 removed the first.
  Object.assign(util, {
    isNullOrUndefined: (value: unknown) => value === null || value === undefined,
    isArray: Array.isArray,
  });
  // The application may have loaded its own, and one process cannot hold two libtensorflows.
  if (tf.findBackendFactory("tensorflow")) return;
  // It stays set, because libtensorflow reads it only when it first has something to say.
  process.env.TF_CPP_MIN_LOG_LEVEL ??= "3";
  // The package may bring a second copy of tfjs-core. The copies share one engine and one kernel
  // registry, so that works, but the second warns of every kernel that it registers again.
  const { warn } = console;
  console.warn = () => {};
  try {
    createRequire(import.meta.url)(folder);
  } finally {
    console.warn = warn;
  }
}
