import type { CommitGraph, CommitNumber } from "./commit-graph.ts";

export interface Divergence {
  /** Commits of the tip that the base lacks. */
  readonly ahead: number;
  /** Commits of the base that the tip lacks. */
  readonly behind: number;
}

/** A set of heads, one bit each: the base is bit 0 and the tips follow. */
type Heads = bigint;

/** How each of `tips` stands to `base`, from one walk that ends where all of them have met. */
export function aheadBehind(graph: CommitGraph, base: CommitNumber, tips: readonly CommitNumber[]): Divergence[] {
  const counts = [...countByHeads(graph, [base, ...tips])];
  return tips.map((_, index) => {
    const tip = 2n << BigInt(index);
    const reachedOnlyBy = (head: Heads): number =>
      counts.reduce((sum, [heads, count]) => ((heads & (tip | 1n)) === head ? sum + count : sum), 0);
    return { ahead: reachedOnlyBy(tip), behind: reachedOnlyBy(1n) };
  });
}

/** How many commits each set of heads reaches, leaving out the history that all of them share. */
function countByHeads(graph: CommitGraph, heads: readonly CommitNumber[]): Map<Heads, number> {
  const everyone = (1n << BigInt(heads.length)) - 1n;
  const frontier = new Map<CommitNumber, Heads>();
  let open = 0;
  const mark = (commit: CommitNumber, added: Heads): void => {
    const before = frontier.get(commit);
    const after = (before ?? 0n) | added;
    open += Number(after !== everyone) - Number(before !== undefined && before !== everyone);
    frontier.set(commit, after);
  };
  for (const [index, head] of heads.entries()) mark(head, 1n << BigInt(index));

  const counts = new Map<Heads, number>();
  for (let commit = heads.reduce((a, b) => Math.max(a, b)); open > 0; commit--) {
    const reachedBy = frontier.get(commit);
    if (reachedBy === undefined) continue;
    frontier.delete(commit);
    if (reachedBy !== everyone) {
      counts.set(reachedBy, (counts.get(reachedBy) ?? 0) + 1);
      open--;
    }
    for (const parent of graph.parents(commit)) mark(parent, reachedBy);
  }
  return counts;
}
