import { KiB } from "./limits.ts";

/** The unit in which a source caches. */
export const BLOCK_SIZE = 16 * KiB;

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** A file that never changes. */
export interface ByteSource {
  readonly size: number;
  /** For small ranges, which the source may cache. */
  read(start: number, end: number): Promise<Uint8Array>;
  /** For ranges of any size, with backpressure. Each piece holds only until the next is asked for. */
  stream(start: number, end: number): AsyncIterable<Uint8Array>;
  /** Loads these ranges side by side, for `read` to find. */
  prefetch(ranges: readonly ByteRange[]): Promise<void>;
}

export function memorySource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read: async (start, end) => bytes.subarray(start, end),
    async *stream(start, end) {
      yield bytes.subarray(start, end);
    },
    prefetch: () => Promise.resolve(),
  };
}
