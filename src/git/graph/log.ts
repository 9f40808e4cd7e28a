import type { CommitGraph, CommitNumber } from "./commit-graph.ts";
import { CommitQueue } from "./commit-queue.ts";
import { commitsInRange } from "./range.ts";

export interface LogOptions {
  /** Leaves out these commits and their ancestors, as `a` does in `a..b`. */
  readonly excluded?: readonly CommitNumber[];
  readonly firstParent?: boolean;
}

/** Commits in the order of `git log`. It is lazy and reads nothing, so a page is `.drop(n).take(m)`. */
export function* log(
  graph: CommitGraph,
  tips: readonly CommitNumber[],
  { excluded = [], firstParent = false }: LogOptions = {},
): Generator<CommitNumber, undefined> {
  const range = excluded.length > 0 ? new Set(commitsInRange(graph, excluded, tips)) : undefined;
  const queue = new CommitQueue(graph, tips);
  for (let commit = queue.take(); commit !== undefined; commit = queue.take()) {
    if (range?.has(commit) === false) continue;
    yield commit;
    const parents = graph.parents(commit);
    for (const parent of firstParent ? parents.subarray(0, 1) : parents) queue.add(parent);
  }
}

/** The commits that a merge brought into its first parent's history. */
export function sideBranch(graph: CommitGraph, merge: CommitNumber): Generator<CommitNumber, undefined> {
  const parents = [...graph.parents(merge)];
  return log(graph, parents.slice(1), { excluded: parents.slice(0, 1) });
}
