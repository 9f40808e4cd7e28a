import { reachableFrom } from "../graph/ancestry.ts";
import type { CommitNumber, ObjectNumber } from "../graph/commit-graph.ts";
import { flagged } from "../number-list.ts";
import type { PackGraph } from "../store/pack-graph.ts";
import type { Tips } from "../store/reachable.ts";
import { walkTrees } from "../store/walk-trees.ts";
import { EVERYTHING, type Filter, passes } from "./filter.ts";
import type { Boundary } from "./shallow.ts";

/** A flag per object in each. */
export interface Selection {
  readonly selected: Uint8Array;
  /** What the client is known to have. */
  readonly had: Uint8Array;
}

export interface Demand {
  readonly wants: Tips;
  readonly common: readonly CommitNumber[];
  readonly boundary: Boundary;
  readonly filter: Filter;
}

/**
 * Chooses the objects of a fetch. Whatever a commit did not introduce, a parent has; so trees are read only
 * where the client gets a commit without a parent, names a tree, or filters by depth.
 */
export async function selectObjects(graph: PackGraph, { wants, common, boundary, filter }: Demand): Promise<Selection> {
  const { packs } = graph;
  const { before, unshallow, shallow } = boundary;
  const hadCommits = reachableFrom(graph, [...common, ...unshallow], (commit) => before.has(commit));
  const ends = new Set([...before, ...shallow]);
  const tips = [...wants.commits, ...unshallow.flatMap((commit) => [...graph.parents(commit)])];
  const commits = reachableFrom(graph, tips, (commit) => ends.has(commit) || hadCommits[commit] === 1);
  for (let commit = 0; commit < graph.size; commit++) if (hadCommits[commit]) commits[commit] = 0;
  const had = graph.objectsOf(hadCommits);
  const rootOf = (commit: CommitNumber): ObjectNumber => graph.rootOf(commit);

  let selected: Uint8Array;
  let roots: ObjectNumber[];
  if (filter.depth === EVERYTHING.depth) {
    selected = graph.objectsOf(commits);
    const isCut = (commit: CommitNumber): boolean =>
      graph.parents(commit).some((parent) => !commits[parent] && !hadCommits[parent]);
    roots = [...ends].filter((commit) => commits[commit] && isCut(commit)).map(rootOf);
  } else {
    selected = new Uint8Array(packs.objectCount);
    const chosen = flagged(commits);
    for (const commit of chosen) selected[graph.objectOf(commit)] = 1;
    roots = filter.depth > 0 ? Array.from(chosen, rootOf) : [];
  }

  if (roots.length > 0) {
    // The client's own shallow commits hold far more than they introduced, and most of these trees will be among it.
    const hadRoots = [...before].filter((commit) => hadCommits[commit]).map(rootOf);
    await walkTrees(packs, hadRoots, { into: had, levels: filter.depth - 1 });
    for (const root of hadRoots) had[root] = 1;
    for (const root of roots) selected[root] = 1;
    await walkTrees(
      packs,
      roots.filter((root) => !had[root]),
      { into: selected, levels: filter.depth - 1, except: had },
    );
  }
  // As in git, depth below a named tree is counted from its entries.
  await walkTrees(packs, wants.trees, { into: selected, levels: filter.depth });

  for (const { index, firstObject } of packs.layers) {
    const { types, sizes } = index.columns;
    for (let ordinal = 0, object = firstObject; ordinal < index.count; ordinal++, object++) {
      if (selected[object] && (had[object] || !passes(filter, types[ordinal], sizes[ordinal]))) selected[object] = 0;
    }
  }
  // A partial clone may lack a tree or blob of a commit that it has, so only a commit that it names and has is spared.
  const spared = new Set(wants.commits.filter((commit) => hadCommits[commit]).map((commit) => graph.objectOf(commit)));
  for (const object of wants.named) if (!spared.has(object)) selected[object] = 1;
  return { selected, had };
}
