import { reachableFrom } from "../graph/ancestry.ts";
import type { CommitNumber, ObjectNumber } from "../graph/commit-graph.ts";
import { COMMIT, TAG, TREE } from "../objects/object.ts";
import type { PackGraph } from "./pack-graph.ts";
import { walkTrees } from "./walk-trees.ts";

/** Objects named by refs or wants, sorted by where a walk goes on from them. */
export interface Tips {
  /** The named objects and, for tags, everything on the way to what they finally point to. */
  readonly named: readonly ObjectNumber[];
  readonly commits: readonly CommitNumber[];
  readonly trees: readonly ObjectNumber[];
}

export function sortTips(graph: PackGraph, objects: Iterable<ObjectNumber>): Tips {
  const { packs } = graph;
  const named = new Set(objects);
  const commits: CommitNumber[] = [];
  const trees: ObjectNumber[] = [];
  for (const object of named) {
    const type = packs.typeOf(object);
    if (type === TAG) named.add(packs.targetOf(object));
    else if (type === COMMIT) commits.push(graph.commitOf(object));
    else if (type === TREE) trees.push(object);
  }
  return { named: [...named], commits, trees };
}

/** A flag per object: 1 for all that `roots` reach. */
export async function reachableObjects(graph: PackGraph, roots: Iterable<ObjectNumber>): Promise<Uint8Array> {
  const { named, commits, trees } = sortTips(graph, roots);
  const reached = graph.objectsOf(reachableFrom(graph, commits));
  await walkTrees(graph.packs, trees, { into: reached });
  for (const object of named) reached[object] = 1;
  return reached;
}
