import { expect, test, vi } from "vitest";
import { MiB } from "../git/limits.ts";

/** A cache of its own, with an index of each size in MiB: the usual one is shared with other files of tests. */
async function cacheOf(sizes) {
  vi.resetModules();
  const { CacheShelf, tryReclaimMemory } = await import("./isolate-cache.ts");
  const shelf = new CacheShelf("index", (size) => size * MiB, { isIndex: true });
  for (const [name, size] of Object.entries(sizes)) shelf.set(name, size);
  return { shelf, tryReclaimMemory, held: () => Object.keys(sizes).filter((name) => shelf.get(name)) };
}

test("the indexes of small repositories make way for work, least recently used first", async () => {
  const { shelf, tryReclaimMemory, held } = await cacheOf({ a: 2.2, b: 2.2, c: 2.2, d: 2.2, e: 2.2, f: 2.2 });
  shelf.get("a");
  expect(tryReclaimMemory()).toBe(true);
  expect(held()).toEqual(["a", "d", "e", "f"]);
});

test("a large index stays, even if it is the oldest", async () => {
  const { tryReclaimMemory, held } = await cacheOf({ a: 7, b: 2, c: 2, d: 2 });
  expect(tryReclaimMemory()).toBe(true);
  expect(held()).toEqual(["a", "d"]);
});

test("nothing is dropped in vain", async () => {
  const { tryReclaimMemory, held } = await cacheOf({ a: 1, b: 17 });
  expect(tryReclaimMemory()).toBe(false);
  expect(held()).toEqual(["a", "b"]);
});
