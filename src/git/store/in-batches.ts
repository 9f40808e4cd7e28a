import type { ObjectNumber } from "../graph/commit-graph.ts";
import { MiB } from "../limits.ts";
import type { PackSet } from "./pack-set.ts";

const BATCH_OBJECTS = 512;
const BATCH_BYTES = 4 * MiB;

/** Yields objects in groups whose stored bytes were just loaded, in one round of reads a group. */
export async function* inBatches(packs: PackSet, objects: Iterable<ObjectNumber>): AsyncGenerator<ObjectNumber[]> {
  let batch: ObjectNumber[] = [];
  let bytes = 0;
  const loaded = async (): Promise<ObjectNumber[]> => {
    const full = batch;
    batch = [];
    bytes = 0;
    await packs.prefetchObjects(full);
    return full;
  };
  for (const object of objects) {
    batch.push(object);
    bytes += packs.sizeOf(object);
    if (batch.length === BATCH_OBJECTS || bytes >= BATCH_BYTES) yield await loaded();
  }
  if (batch.length > 0) yield await loaded();
}
