/**
 * Large buffers of one size. A buffer that was given back is garbage until the collector runs, which for these is
 * seldom; reusing it meanwhile keeps them from piling up. The pool holds none alive, and does not clear them.
 */
export class BufferPool {
  readonly size: number;
  readonly #free: WeakRef<Uint8Array>[] = [];

  constructor(size: number) {
    this.size = size;
  }

  take(): Uint8Array {
    for (let free = this.#free.pop(); free; free = this.#free.pop()) {
      const buffer = free.deref();
      if (buffer) return buffer;
    }
    return new Uint8Array(this.size);
  }

  /** Nothing may use the buffer, or a view of it, afterwards. */
  give(buffer: Uint8Array): void {
    if (buffer.length === this.size) this.#free.push(new WeakRef(buffer));
  }
}
