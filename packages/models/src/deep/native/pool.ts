/** Smaller arrays cost less to make than to track. */
const LEAST_FLOATS = 256;
const MOST_IDLE_BYTES = 2 ** 30;

/** Keeps the buffers of disposed tensors, since fresh pages cost more than most kernels. */
export class BufferPool {
  readonly #owned = new WeakSet<ArrayBufferLike>();
  readonly #idle = new Map<number, ArrayBufferLike[]>();
  #idleBytes = 0;

  /** An array with anything in it. */
  take(length: number): Float32Array {
    if (length < LEAST_FLOATS) return new Float32Array(length);
    // Four sizes to each doubling, so that batches of different lengths share buffers.
    const grain = 2 ** (Math.floor(Math.log2(length)) - 2);
    const bytes = Math.ceil(length / grain) * grain * 4;
    let buffer = this.#idle.get(bytes)?.pop();
    if (buffer) this.#idleBytes -= bytes;
    else {
      buffer = new ArrayBuffer(bytes);
      this.#owned.add(buffer);
    }
    return new Float32Array(buffer, 0, length);
  }

  owns(values: unknown): values is Float32Array {
    return values instanceof Float32Array && this.#owned.has(values.buffer);
  }

  giveBack({ buffer }: Float32Array): void {
    const bytes = buffer.byteLength;
    if (this.#idleBytes + bytes > MOST_IDLE_BYTES) this.clear();
    const idle = this.#idle.get(bytes);
    if (idle) idle.push(buffer);
    else this.#idle.set(bytes, [buffer]);
    this.#idleBytes += bytes;
  }

  clear(): void {
    this.#idle.clear();
    this.#idleBytes = 0;
  }
}
