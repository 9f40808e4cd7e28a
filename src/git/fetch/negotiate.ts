import type { CommitGraph, CommitNumber } from "../graph/commit-graph.ts";

/** Whether every want has an ancestor that the client has, so that further haves would save little. */
export function isReady(graph: CommitGraph, wants: readonly CommitNumber[], common: readonly CommitNumber[]): boolean {
  if (common.length === 0) return false;
  const reachesCommon = new Uint8Array(graph.size);
  for (const commit of common) {
    reachesCommon[commit] = 1;
    graph.flagParents(commit, reachesCommon);
  }
  for (let commit = reachesCommon.indexOf(1); commit < graph.size; commit++) {
    if (graph.parents(commit).some((parent) => reachesCommon[parent])) reachesCommon[commit] = 1;
  }
  return wants.every((want) => reachesCommon[want]);
}
