import { NO_BYTES, release } from "../bytes.ts";
import type { Ordinal } from "../pack/entry-table.ts";

/**
 * The most recent objects of a pack, in one buffer that wraps round. Indexing builds many times a pack's size in
 * objects; with a buffer for each, collecting them costs more than building them, and memory swells meanwhile.
 */
export class ObjectRing implements Disposable {
  readonly #bytes: Uint8Array;
  /** By ordinal: where the object begins, counted without wrapping. */
  readonly #starts: Float64Array;
  #head: number;
  /** The last object that was too large for the buffer, and the one before, which may be its base. */
  #large = { ordinal: -1, data: NO_BYTES, previous: NO_BYTES };

  constructor(size: number, objectCount: number) {
    this.#bytes = new Uint8Array(size);
    this.#starts = new Float64Array(objectCount);
    // So that a start of zero lies too far back.
    this.#head = 2 * size;
  }

  /** A view that holds through the next `allocate`, and no longer. */
  peek(ordinal: Ordinal, size: number): Uint8Array | undefined {
    if (this.#large.ordinal === ordinal) return this.#large.data;
    const start = this.#starts[ordinal];
    // One allocation, with the gap that it may leave at the buffer's end, moves the head by two of the largest objects.
    return this.#head - start <= this.#bytes.length - 2 * this.#maxSize ? this.#view(start, size) : undefined;
  }

  /** Room for an object, which the caller must fill. */
  allocate(ordinal: Ordinal, size: number): Uint8Array {
    if (size > this.#maxSize) {
      release(this.#large.previous);
      this.#large = { ordinal, data: new Uint8Array(size), previous: this.#large.data };
      return this.#large.data;
    }
    const room = this.#bytes.length - (this.#head % this.#bytes.length);
    const start = this.#head + (size > room ? room : 0);
    this.#head = start + size;
    this.#starts[ordinal] = start;
    return this.#view(start, size);
  }

  [Symbol.dispose](): void {
    release(this.#bytes, this.#starts, this.#large.data, this.#large.previous);
  }

  get #maxSize(): number {
    return this.#bytes.length >>> 3;
  }

  #view(start: number, size: number): Uint8Array {
    const at = start % this.#bytes.length;
    return this.#bytes.subarray(at, at + size);
  }
}
