import type { Chunks } from "../bytes.ts";
import type { ObjectId } from "../hash.ts";

/** One file, link or folder of an archive. */
export interface Member {
  /** Raw bytes, as in the tree. A folder's ends in a slash. */
  readonly name: Uint8Array;
  readonly id: ObjectId;
  /** One of `MODES`. A submodule is an empty folder. */
  readonly mode: number;
  readonly size: number;
  /** Bytes if they fit in memory. A link's content is its target. */
  readonly content: Uint8Array | AsyncIterable<Uint8Array>;
}

/** The commit that an archive records, and whose time all its members have. */
export interface Origin {
  readonly id: ObjectId;
  readonly time: number;
}

export function chunksOf({ content }: Member): Chunks {
  return content instanceof Uint8Array ? [content] : content;
}
