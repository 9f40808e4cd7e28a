import type { ObjectNumber } from "../graph/commit-graph.ts";
import { inReadBatches } from "../pack/read-batch.ts";
import type { PackSet } from "./pack-set.ts";

/** Yields objects in groups whose stored bytes were just loaded together. */
export function inBatches(packs: PackSet, objects: Iterable<ObjectNumber>): AsyncGenerator<ObjectNumber[]> {
  return inReadBatches(objects, (batch, object) => packs.addTo(batch, object));
}
