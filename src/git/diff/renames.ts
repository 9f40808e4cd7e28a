import type { ObjectStore } from "../objects/object-store.ts";
import { baseName, isRegularFile, type PathEntry } from "../trees/path.ts";
import { type FilePair, FULL_SCORE, SAME_NAME_SCORE, type ScoredPair, Similarity } from "./similarity.ts";
import type { FileChange } from "./tree-diff.ts";

export interface RenameResult {
  /** The changes in their order, with each rename at the place of its new path. */
  readonly changes: FileChange[];
  /** Whether there were too many files, or too large ones, to look for every rename with edits. */
  readonly limited: boolean;
}

const CANDIDATES_PER_TARGET = 4;
const IDENTICAL_SOURCES_CONSIDERED = 100;

/** Pairs deleted files with added ones as `git diff -M` does: identical ones, then namesakes, then the most alike. */
export async function detectRenames(objects: ObjectStore, changes: readonly FileChange[]): Promise<RenameResult> {
  const sources = new Set(changes.flatMap((change) => (change.status === "deleted" ? change.before : [])));
  const targets = new Set(changes.flatMap((change) => (change.status === "added" ? change.after : [])));
  const renames = new Map<PathEntry, ScoredPair>();
  const accept = (pairs: readonly ScoredPair[]): void => {
    for (const pair of pairs) {
      if (!sources.has(pair.before) || !targets.has(pair.after)) continue;
      sources.delete(pair.before);
      targets.delete(pair.after);
      renames.set(pair.after, pair);
    }
  };
  const similarity = new Similarity(objects);
  accept(identicalPairs(sources, targets));
  accept((await similarity.among(namesakes(sources, targets))).filter(({ score }) => score >= SAME_NAME_SCORE));
  accept(bestFirst(await similarity.amongAll([...sources], [...targets])));

  const paired = changes.flatMap((change): FileChange | [] => {
    if (change.status === "deleted") return sources.has(change.before) ? change : [];
    const rename = renames.get(change.after);
    if (!rename) return change;
    const { before, after, score } = rename;
    return { status: "renamed", path: after.path, before, after, similarity: Math.floor((score * 100) / FULL_SCORE) };
  });
  return { changes: paired, limited: similarity.limited };
}

/** Equal for files that are an exact rename of each other. */
export function contentKey({ id, mode }: PathEntry): string {
  return isRegularFile(mode) ? id : `${id} ${mode}`;
}

export function haveSameName({ before, after }: FilePair): boolean {
  return baseName(before.path) === baseName(after.path);
}

/** The pairs whose base name no other source and no other target has. */
export function namesakes(sources: Iterable<PathEntry>, targets: Iterable<PathEntry>): FilePair[] {
  const targetsByName = Map.groupBy(targets, ({ path }) => baseName(path));
  return [...Map.groupBy(sources, ({ path }) => baseName(path))].flatMap(([name, named]) => {
    const others = targetsByName.get(name);
    return named.length === 1 && others?.length === 1 ? { before: named[0], after: others[0] } : [];
  });
}

function identicalPairs(sources: Iterable<PathEntry>, targets: Iterable<PathEntry>): ScoredPair[] {
  const unused = Map.groupBy(sources, contentKey);
  return [...targets].flatMap((after) => {
    const identical = unused.get(contentKey(after));
    if (!identical?.length) return [];
    const namesake = identical
      .slice(0, IDENTICAL_SOURCES_CONSIDERED)
      .findIndex((before) => haveSameName({ before, after }));
    const [before] = identical.splice(Math.max(namesake, 0), 1);
    return { before, after, score: FULL_SCORE };
  });
}

function bestFirst(pairs: readonly ScoredPair[]): ScoredPair[] {
  const order = (a: ScoredPair, b: ScoredPair): number =>
    b.score - a.score || Number(haveSameName(b)) - Number(haveSameName(a));
  const byTarget = Map.groupBy(pairs, ({ after }) => after);
  return [...byTarget.values()].flatMap((rivals) => rivals.sort(order).slice(0, CANDIDATES_PER_TARGET)).sort(order);
}
