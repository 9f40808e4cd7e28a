import { type Chunks, equalBytes, NO_BYTES, release } from "./bytes.ts";

/** A window that slides over a stream, so that synchronous decoders can work on `bytes` from `at`. */
export class ByteReader {
  bytes = NO_BYTES;
  at = 0;
  #dropped = 0;
  readonly #chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  readonly #isTransient: boolean;
  /** Where a window that spans several pieces is put together. */
  #joined = NO_BYTES;

  /** With `isTransient`, what is taken holds only until the next `fill`, which then makes no garbage. */
  constructor(chunks: Chunks, { isTransient = false } = {}) {
    this.#isTransient = isTransient;
    this.#chunks = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** How many bytes were consumed. */
  get position(): number {
    return this.#dropped + this.at;
  }

  get available(): number {
    return this.bytes.length - this.at;
  }

  /** Widens the window to `length` bytes. False means that the stream ended first. */
  async fill(length: number): Promise<boolean> {
    if (this.available >= length) return true;
    if (!this.#isTransient) this.#joined = NO_BYTES;
    this.#dropped += this.at;
    this.bytes = this.available > 0 ? this.bytes.subarray(this.at) : NO_BYTES;
    this.at = 0;
    for (let isJoined = false; this.bytes.length < length; ) {
      // The source may reuse a piece's memory for the next.
      if (!isJoined && this.bytes.length > 0) {
        this.#join(0, this.bytes);
        isJoined = true;
      }
      const next = await this.#chunks.next();
      if (next.done) return false;
      if (isJoined) this.#join(this.bytes.length, next.value);
      else this.bytes = next.value;
    }
    return true;
  }

  /** Makes the window the first `kept` joined bytes, and then `piece`. */
  #join(kept: number, piece: Uint8Array): void {
    const narrow = this.#joined;
    if (kept + piece.length > narrow.length) {
      this.#joined = new Uint8Array(Math.max(kept + piece.length, 2 * narrow.length));
      this.#joined.set(narrow.subarray(0, kept));
    }
    this.#joined.set(piece, kept);
    this.bytes = this.#joined.subarray(0, kept + piece.length);
    if (narrow !== this.#joined) release(narrow);
  }

  /** Consumes up to `length` bytes of the window. */
  take(length: number): Uint8Array {
    const taken = this.bytes.subarray(this.at, this.at + length);
    this.at += taken.length;
    return taken;
  }

  /** Consumes the next `length` bytes, or all that are left, in pieces. */
  async *pieces(length = Number.POSITIVE_INFINITY): AsyncGenerator<Uint8Array> {
    const end = this.position + length;
    while (this.position < end && (await this.fill(1))) yield this.take(end - this.position);
  }

  async skip(length = Number.POSITIVE_INFINITY): Promise<void> {
    const end = this.position + length;
    while (this.position < end && (await this.fill(1))) this.at += Math.min(this.available, end - this.position);
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
    if (this.#isTransient) release(this.#joined);
  }
}

/** Compares two streams, however each is cut into pieces. */
export async function equalChunks(a: Chunks, b: Chunks): Promise<boolean> {
  const other = new ByteReader(b);
  try {
    for await (const chunk of a) {
      await other.fill(chunk.length);
      if (!equalBytes(chunk, other.take(chunk.length))) return false;
    }
    return !(await other.fill(1));
  } finally {
    await other.close();
  }
}
