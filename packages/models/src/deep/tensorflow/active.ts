import * as tf from "@tensorflow/tfjs-core";

/** The engine's private fields that `setBackend` writes. */
interface Selection {
  readonly backendName: unknown;
  readonly backendInstance: unknown;
  readonly profiler: unknown;
}

/**
 * Runs `work`, and undoes any change of the active backend, which belongs to the application.
 * `tf.setBackend` will not do for that: it cannot go back to none being chosen yet.
 */
export function keepingActiveBackend<T>(work: () => T): T {
  const engine = tf.engine();
  const { backendName, backendInstance, profiler } = engine as unknown as Selection;
  try {
    return work();
  } finally {
    Object.assign(engine, { backendName, backendInstance, profiler } satisfies Selection);
  }
}
