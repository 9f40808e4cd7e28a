// A shallow clone spends most of its time deflating objects whose bases stay behind, and CI asks for the same one
// again and again. So the isolate keeps small packs that took such work.
import { release, type Sink } from "../git/bytes.ts";
import { KiB, MiB } from "../git/limits.ts";
import type { Emitter } from "../git/store/emit.ts";
import { CacheShelf } from "../runtime/isolate-cache.ts";
import type { Repository } from "./repository.ts";

/** Less rebuilding than this needs no lease, and is not worth keeping. */
const SMALL_MEMORY = 256 * KiB;
const MAX_KEPT_SIZE = 2 * MiB;

/** In the pieces in which they were written, since a sink buffers all that it is given at once. */
const keptPacks = new CacheShelf<readonly Uint8Array[]>("fetched-pack", sizeOf);

function sizeOf(pieces: readonly Uint8Array[]): number {
  return pieces.reduce((sum, { length }) => sum + length, 0);
}

/** `reserve` waits until there is that much memory to spare. */
export async function writeFetchedPack(
  { info, packs }: Repository,
  emitter: Emitter,
  sink: Sink,
  reserve: (bytes: number) => Promise<void>,
): Promise<void> {
  const memory = emitter.memoryToRebuild();
  if (memory <= SMALL_MEMORY) return void (await emitter.write(sink));

  const key = [info.id, ...packs.map(({ id }) => id), emitter.fingerprint()].join(" ");
  const early = keptPacks.get(key);
  await reserve(early ? sizeOf(early) : memory + MAX_KEPT_SIZE);
  // One of the requests that this one waited for may have written the same pack.
  const kept = early ?? keptPacks.get(key);
  if (kept) {
    for (const piece of kept) await sink(piece);
    return;
  }

  const pieces: Uint8Array[] = [];
  let size = 0;
  await emitter.write((bytes) => {
    size += bytes.length;
    if (size <= MAX_KEPT_SIZE) pieces.push(new Uint8Array(bytes));
    else release(...pieces.splice(0));
    return sink(bytes);
  });
  if (size <= MAX_KEPT_SIZE) keptPacks.set(key, pieces);
}
