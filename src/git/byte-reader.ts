import { type Chunks, concat, equalBytes, NO_BYTES } from "./bytes.ts";

/** A window that slides over a stream, so that synchronous decoders can work on `bytes` from `at`. */
export class ByteReader {
  bytes = NO_BYTES;
  at = 0;
  #dropped = 0;
  readonly #chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;

  constructor(chunks: Chunks) {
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
    let available = this.available;
    if (available >= length) return true;
    const parts = available > 0 ? [this.bytes.subarray(this.at)] : [];
    while (available < length) {
      // The source may reuse a piece's memory for the next.
      if (parts.length > 0) parts[parts.length - 1] = new Uint8Array(parts[parts.length - 1]);
      const next = await this.#chunks.next();
      if (next.done) break;
      parts.push(next.value);
      available += next.value.length;
    }
    this.#dropped += this.at;
    this.bytes = parts.length === 1 ? parts[0] : concat(parts);
    this.at = 0;
    return available >= length;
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
