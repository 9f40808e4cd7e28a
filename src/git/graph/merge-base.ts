import type { CommitGraph, CommitNumber } from "./commit-graph.ts";

const OURS = 1;
const THEIRS = 2;
const SUPERSEDED = 4;

/**
 * The common ancestors that no other common ancestor descends from, newest first.
 * `ours` may be several commits, which then stand for a merge of them all.
 */
export function mergeBases(
  graph: CommitGraph,
  ours: CommitNumber | readonly CommitNumber[],
  theirs: CommitNumber,
): CommitNumber[] {
  const flags = new Uint8Array(graph.size);
  let open = 0;
  const isOpen = (commit: CommitNumber): number => Number(flags[commit] !== 0 && !(flags[commit] & SUPERSEDED));
  const mark = (commit: CommitNumber, marks: number): void => {
    open -= isOpen(commit);
    flags[commit] |= marks;
    open += isOpen(commit);
  };
  const tips = [ours].flat();
  for (const tip of tips) mark(tip, OURS);
  mark(theirs, THEIRS);

  const bases: CommitNumber[] = [];
  for (let commit = Math.max(...tips, theirs); open > 0; commit--) {
    let marks = flags[commit];
    if (marks === 0) continue;
    open -= isOpen(commit);
    if (marks === (OURS | THEIRS)) {
      bases.push(commit);
      marks |= SUPERSEDED;
    }
    for (const parent of graph.parents(commit)) mark(parent, marks);
  }
  return bases.sort((a, b) => graph.time(b) - graph.time(a));
}
