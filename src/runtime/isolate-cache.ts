import { MiB } from "../git/limits.ts";
import { Lru } from "../git/lru.ts";
import { SECOND, withTimeout } from "./timing.ts";

const TOTAL_SIZE = 16 * MiB;
/** Every request needs its repository's indexes whole, so they outrank the rest, and may press it down to a floor. */
const INDEXES_SIZE = 40 * MiB;
const FLOOR_SIZE = 6 * MiB;
/** Quick to load again, and no burden if a request that still uses it keeps a second copy alive. */
const SMALL_INDEX_SIZE = 3 * MiB;
/** The request that began a load may have been dropped since, so others wait for it only this long. */
const SHARED_LOAD_WAIT = 3 * SECOND;

const indexes = new Lru<string, unknown>(INDEXES_SIZE);
const others = new Lru<string, unknown>(TOTAL_SIZE);
const loading = new Map<string, Promise<unknown>>();

/** Takes back the memory that indexes have borrowed from work. False if those of large repositories need it. */
export function tryReclaimMemory(): boolean {
  return indexes.tryShrink(TOTAL_SIZE - FLOOR_SIZE, SMALL_INDEX_SIZE);
}

/**
 * One kind of value in the isolate's cache. Values never change, their keys name a repository's id and
 * their content, and they are read only after access is checked.
 */
export class CacheShelf<T> {
  readonly #prefix: string;
  readonly #lru: Lru<string, unknown>;
  readonly #sizeOf: (value: T) => number;

  constructor(name: string, sizeOf: (value: T) => number, { isIndex = false } = {}) {
    this.#prefix = `${name} `;
    this.#lru = isIndex ? indexes : others;
    this.#sizeOf = sizeOf;
  }

  get(key: string): T | undefined {
    return this.#lru.get(this.#prefix + key) as T | undefined;
  }

  set(key: string, value: T, onDrop?: (value: T) => void): void {
    this.#lru.set(this.#prefix + key, value, this.#sizeOf(value) + key.length, onDrop as (value: unknown) => void);
    others.resize(Math.max(FLOOR_SIZE, TOTAL_SIZE - indexes.bytes));
  }

  delete(key: string): void {
    this.#lru.delete(this.#prefix + key);
  }

  /** Loads a missing value once, however many requests ask for it together. */
  async load(key: string, load: () => Promise<T>): Promise<T> {
    const name = this.#prefix + key;
    const shared = loading.get(name);
    if (shared) await withTimeout(shared, SHARED_LOAD_WAIT, () => undefined);
    const known = this.get(key);
    if (known !== undefined) return known;
    const own = load().then((value) => {
      this.set(key, value);
      return value;
    });
    loading.set(name, Promise.allSettled([own]));
    return own.finally(() => loading.delete(name));
  }
}
