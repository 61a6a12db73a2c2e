import { availableParallelism } from "node:os";
import { native } from "@foretide/core-native";
import { MathBackendCPU } from "@tensorflow/tfjs-backend-cpu";
import * as tf from "@tensorflow/tfjs-core";
import { BufferPool } from "./pool.js";

export const NATIVE = "foretide";

type DataId = tf.TensorInfo["dataId"];
type Values = ReturnType<MathBackendCPU["readSync"]>;

const teams = new Map<number, native.Team>();
const CORES = availableParallelism();

/** The stock CPU backend, whose results from Rust kernels lie in buffers that are used again. */
export class NativeBackend extends MathBackendCPU {
  readonly pool = new BufferPool();
  /** Default: every core. */
  threads: number | undefined;

  constructor() {
    super();
    // Otherwise it prints advice to install another backend.
    Reflect.set(this, "firstUse", false);
  }

  get team(): native.Team {
    const threads = this.threads ?? CORES;
    const team = teams.get(threads) ?? new native.Team(threads);
    teams.set(threads, team);
    return team;
  }

  /** A float tensor for a kernel to fill, all of it. */
  allocate(shape: readonly number[]): tf.TensorInfo {
    const values = this.pool.take(tf.util.sizeFromShape([...shape]));
    const dataId = super.write(values, [...shape], "float32");
    return { dataId, shape: [...shape], dtype: "float32" };
  }

  /** A tensor's own memory, which lasts only until it is disposed. */
  readonly floats = ({ dataId }: tf.TensorInfo): Float32Array =>
    this.data.get(dataId).values as Float32Array;

  // Stock kernels and callers may keep what they are given, so a pooled buffer leaves as a copy.

  override write(values: Values, shape: number[], dtype: tf.DataType): DataId {
    return super.write(this.pool.owns(values) ? values.slice() : values, shape, dtype);
  }

  override readSync(dataId: DataId): Values {
    const values = super.readSync(dataId);
    return this.pool.owns(values) ? values.slice() : values;
  }

  override disposeData(dataId: DataId, force = false): boolean {
    const values = this.data.has(dataId) ? this.data.get(dataId).values : undefined;
    const gone = super.disposeData(dataId, force);
    if (gone && this.pool.owns(values)) this.pool.giveBack(values);
    return gone;
  }
}

/** The native backend, if it is the one in use. */
export function activeNative(): NativeBackend | undefined {
  return tf.getBackend() === NATIVE ? (tf.backend() as NativeBackend) : undefined;
}
