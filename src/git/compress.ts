import { pipeline, Readable, type Transform } from "node:stream";
import type { Chunks } from "./bytes.ts";

/** Runs chunks through one of node:zlib's compressors, taking input no faster than the output is read. */
export function compress(chunks: Chunks, compressor: Transform): AsyncIterable<Uint8Array> {
  // A failure destroys the compressor, and so reaches its reader: the callback has nothing left to do.
  return pipeline(Readable.from(chunks, { objectMode: false }), compressor, () => undefined);
}
