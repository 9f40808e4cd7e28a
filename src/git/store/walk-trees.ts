import type { ObjectNumber } from "../graph/commit-graph.ts";
import { MODES, TreeCursor } from "../objects/tree.ts";
import { inBatches } from "./in-batches.ts";
import type { PackSet } from "./pack-set.ts";

export interface TreeWalk {
  /** A flag per object, set for everything met below the roots. */
  readonly into: Uint8Array;
  /** How many levels below the roots to take. */
  readonly levels?: number;
  /** Flagged objects are passed over, with all that lies below them. */
  readonly except?: Uint8Array | undefined;
}

/** Walks level by level, so each tree is met first at its least depth and a level costs one round of reads. */
export async function walkTrees(packs: PackSet, roots: Iterable<ObjectNumber>, walk: TreeWalk): Promise<void> {
  const { into, except, levels = Number.POSITIVE_INFINITY } = walk;
  let level = [...new Set(roots)];
  if (level.length === 0) return;
  const isQueued = new Uint8Array(packs.objectCount);
  for (const root of level) isQueued[root] = 1;
  for (let depth = 0; depth < levels && level.length > 0; depth++) {
    const next: ObjectNumber[] = [];
    for await (const batch of inBatches(packs, Uint32Array.from(level).sort())) {
      for (const tree of batch) {
        for (const cursor = new TreeCursor(await packs.readObject(tree), packs.hash); !cursor.done; cursor.next()) {
          if (cursor.mode === MODES.submodule) continue;
          const object = packs.findRaw(cursor.data, cursor.idStart);
          if (object < 0) throw new Error(`the catalog is not closed: ${cursor.id} is missing`);
          if (except?.[object]) continue;
          into[object] = 1;
          if (cursor.mode === MODES.tree && !isQueued[object]) next.push(object);
          isQueued[object] = 1;
        }
      }
    }
    level = next;
  }
}
