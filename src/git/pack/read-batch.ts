import { BLOCK_SIZE } from "../byte-source.ts";
import { MiB } from "../limits.ts";
import type { Ordinal } from "./entry-table.ts";
import type { Excerpt } from "./excerpt.ts";
import type { PackReader } from "./pack-reader.ts";

const FULL_BYTES = 3 * MiB;
/** What the last object of a batch needs beyond this is read when its turn comes. */
export const BATCH_MEMORY = 4 * MiB;
/** What noting an entry costs beside its bytes. */
const ENTRY_WEIGHT = 32;
/** Entries that touch more blocks would crowd each other out of the cache, so they go into excerpts instead. */
const MAX_CACHED_BLOCKS = (3 * MiB) / BLOCK_SIZE;

/** The stored entries, of any packs, from which some objects are built. */
export class ReadBatch implements Disposable {
  readonly #entries = new Map<PackReader, Set<Ordinal>>();
  readonly #excerpts: Excerpt[] = [];
  #bytes = 0;

  get isFull(): boolean {
    return this.#bytes >= FULL_BYTES;
  }

  /** Adds an object's whole chain: a base that is cached now may be gone by the time it is needed. */
  add(reader: PackReader, ordinal: Ordinal): void {
    const entries = this.#entries.get(reader) ?? new Set();
    this.#entries.set(reader, entries);
    for (let link = ordinal; !entries.has(link) && reader.isBuiltInMemory(link); link = reader.baseOf(link)) {
      const weight = reader.storedSizeOf(link) + ENTRY_WEIGHT;
      if (this.#bytes + weight > BATCH_MEMORY) return;
      this.#bytes += weight;
      entries.add(link);
    }
  }

  async load(): Promise<void> {
    const parts = Array.from(this.#entries, ([reader, entries]) => ({
      reader,
      ordinals: new Uint32Array(entries).sort(),
    }));
    this.#entries.clear();
    const blocks = parts.reduce((sum, { reader, ordinals }) => sum + reader.countBlocks(ordinals), 0);
    await Promise.all(
      parts.map(async ({ reader, ordinals }) => {
        if (blocks <= MAX_CACHED_BLOCKS) await reader.prefetchEntries(ordinals);
        else this.#excerpts.push(await reader.takeExcerpt(ordinals));
      }),
    );
  }

  [Symbol.dispose](): void {
    for (const excerpt of this.#excerpts) excerpt[Symbol.dispose]();
  }
}

/** Yields items in groups. What `addNeeds` names for a group's items is loaded together, and held for its turn. */
export async function* inReadBatches(
  items: Iterable<number>,
  addNeeds: (batch: ReadBatch, item: number) => void,
): AsyncGenerator<number[]> {
  const iterator = items[Symbol.iterator]();
  for (let next = iterator.next(); !next.done; ) {
    using batch = new ReadBatch();
    const group: number[] = [];
    for (; !next.done && !batch.isFull; next = iterator.next()) {
      group.push(next.value);
      addNeeds(batch, next.value);
    }
    await batch.load();
    yield group;
  }
}
