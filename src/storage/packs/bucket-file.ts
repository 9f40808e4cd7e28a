import type { ByteRange, ByteSource } from "../../git/byte-source.ts";
import { concat } from "../../git/bytes.ts";
import { KiB, MiB } from "../../git/limits.ts";
import { CacheShelf } from "../../runtime/isolate-cache.ts";
import type { Bucket } from "../bucket.ts";
import type { EdgeCache } from "../edge-cache.ts";

const BLOCK_SIZE = 64 * KiB;
/** Git stores what is read together close together, so a lone miss brings its neighbours. */
const MIN_READ_BLOCKS = 4;
/** Blocks that are not needed are read where that saves a request. */
const MAX_GAP_BLOCKS = 4;
/** A prefetch that overflowed the cache would push out its own start. */
const MAX_PREFETCH_BLOCKS = 112;
/** Files this small are read whole, and ranges this small through the cache. */
export const SMALL_READ = MiB;

const blocks = new CacheShelf<Uint8Array>("block", (block) => block.length);

export interface FileAccess {
  readonly bucket: Bucket;
  readonly edgeCache: EdgeCache;
}

/** An immutable file in the bucket, read in cached blocks. */
export class BucketFile implements ByteSource {
  readonly size: number;
  readonly #access: FileAccess;
  readonly #key: string;
  readonly #cacheKey: string;
  readonly #loading = new Map<number, Promise<Uint8Array[]>>();

  /** With a `cacheKey` of its own, it sees nothing that was cached before. */
  constructor(access: FileAccess, key: string, size: number, cacheKey = key) {
    this.size = size;
    this.#access = access;
    this.#cacheKey = cacheKey;
    this.#key = key;
  }

  async read(start: number, end: number): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    const last = blockOf(end - 1);
    for (let block = blockOf(start); block <= last; block++) {
      const bytes = this.#cached(block) ?? (await this.#loadAround(block, last));
      parts.push(bytes.subarray(Math.max(0, start - block * BLOCK_SIZE), end - block * BLOCK_SIZE));
    }
    return parts.length === 1 ? parts[0] : concat(parts);
  }

  async *stream(start: number, end: number): AsyncGenerator<Uint8Array> {
    for (let at = start; at < end; ) {
      const block = blockOf(at);
      const bytes =
        this.#cached(block) ?? (end - start <= SMALL_READ && (await this.#loadAround(block, blockOf(end - 1))));
      if (!bytes) return yield* this.#access.bucket.stream(this.#key, at, end, { isTransient: true });
      const piece = bytes.subarray(at - block * BLOCK_SIZE, end - block * BLOCK_SIZE);
      at += piece.length;
      yield piece;
    }
  }

  async prefetch(ranges: readonly ByteRange[]): Promise<void> {
    const needed = new Set<number>();
    for (const { start, end } of ranges)
      for (let block = blockOf(start); block <= blockOf(end - 1); block++) needed.add(block);
    const missing = [...needed].slice(0, MAX_PREFETCH_BLOCKS).filter((block) => !this.#cached(block));
    const runs: { first: number; last: number }[] = [];
    for (const block of missing.sort((a, b) => a - b)) {
      const run = runs.at(-1);
      if (run && block - run.last <= MAX_GAP_BLOCKS + 1) run.last = block;
      else runs.push({ first: block, last: block });
    }
    if (runs.length === 1 || (runs.length > 1 && this.size <= SMALL_READ))
      await this.#loadAround(runs[0].first, runs[0].last);
    else await Promise.all(runs.map(({ first, last }) => this.#load(first, last)));
  }

  /** Caches content that is at hand, from the block `first` on. */
  remember(bytes: Uint8Array, first = 0): Uint8Array[] {
    return Array.from({ length: Math.ceil(bytes.length / BLOCK_SIZE) }, (_, i) => {
      // A copy, or one block would keep the memory of all.
      const block = bytes.slice(i * BLOCK_SIZE, (i + 1) * BLOCK_SIZE);
      blocks.set(this.#blockKey(first + i), block);
      return block;
    });
  }

  #blockKey(block: number): string {
    return `${this.#cacheKey} ${block}`;
  }

  #cached(block: number): Uint8Array | undefined {
    return blocks.get(this.#blockKey(block));
  }

  /** Loads at least the blocks from `first` to `last`, and returns the first. */
  async #loadAround(first: number, last: number): Promise<Uint8Array> {
    const from = this.size <= SMALL_READ ? 0 : first;
    const to = this.size <= SMALL_READ ? blockOf(SMALL_READ) : Math.max(last, first + MIN_READ_BLOCKS - 1);
    return (await this.#load(from, to))[first - from];
  }

  #load(first: number, last: number): Promise<Uint8Array[]> {
    const shared = this.#loading.get(first);
    if (shared) return shared;
    const offset = first * BLOCK_SIZE;
    const length = Math.min(this.size, (last + 1) * BLOCK_SIZE) - offset;
    const { bucket, edgeCache } = this.#access;
    const loading = edgeCache
      .through(`${this.#cacheKey}/${offset}-${length}`, async () => {
        const bytes = await bucket.get(this.#key, { offset, length });
        if (bytes?.length !== length) throw new Error(`${this.#key} is missing from the bucket, or cut short`);
        return bytes;
      })
      .then((bytes) => this.remember(bytes, first));
    this.#loading.set(first, loading);
    return loading.finally(() => this.#loading.delete(first));
  }
}

function blockOf(offset: number): number {
  return Math.floor(offset / BLOCK_SIZE);
}
