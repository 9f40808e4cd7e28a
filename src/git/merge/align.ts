import type { FileChange } from "../diff/tree-diff.ts";
import type { ObjectId } from "../hash.ts";
import type { ObjectStore } from "../objects/object-store.ts";
import { MODES } from "../objects/tree.ts";
import { findPath } from "../trees/find-path.ts";
import { foldersAbove, isSameKind, type PathEntry } from "../trees/path.ts";
import type { Conflict, ConflictReason } from "./conflict.ts";
import { type Fate, findFates } from "./fates.ts";

/** One side of a merge. */
export interface Branch {
  readonly tree: ObjectId;
  /** Since the base, without renames. */
  readonly changes: readonly FileChange[];
}

/** The three versions of one file, each under the path that it has in its own tree. */
export interface Versions {
  readonly base?: PathEntry;
  readonly ours?: PathEntry;
  readonly theirs?: PathEntry;
}

export interface Alignment {
  /** Every file that either side changed, by the path that it will have. */
  readonly files: Map<string, Versions>;
  readonly conflicts: Conflict[];
}

/** Lines up the versions of each changed file, following the renames that bear on the result. */
export async function align(objects: ObjectStore, ours: Branch, theirs: Branch): Promise<Alignment> {
  const files = new Map<string, Versions>();
  for (const { path, before, after } of ours.changes) files.set(path, { base: before, ours: after, theirs: before });
  const changedByBoth = new Set<string>();
  for (const { path, before, after } of theirs.changes) {
    const known = files.get(path);
    if (known) changedByBoth.add(path);
    files.set(path, { base: before, ours: known ? known.ours : before, theirs: after });
  }

  const [mine, yours] = await Promise.all([
    followSide(objects, ours, theirs, changedByBoth),
    followSide(objects, theirs, ours, changedByBoth),
  ]);
  const conflicts = [...mine.conflicts, ...yours.conflicts];
  for (const path of changedByBoth) {
    const reason = followRename(files, path, mine.fates.get(path), yours.fates.get(path));
    if (reason === undefined) continue;
    conflicts.push({ path, reason });
    files.delete(path);
  }
  return { files, conflicts };
}

/** Gathers a renamed file's versions at its new path. A side that still has the file at `path` has no fate. */
function followRename(
  files: Map<string, Versions>,
  path: string,
  ours: Fate | undefined,
  theirs: Fate | undefined,
): ConflictReason | undefined {
  if (ours === "unclear" || theirs === "unclear") return "unclear-rename";
  if (ours === "deleted" || theirs === "deleted") return ours === theirs ? undefined : "deleted";
  if (ours && theirs && ours.renamedTo !== theirs.renamedTo) return "renamed-apart";
  const newPath = (ours ?? theirs)?.renamedTo;
  if (newPath === undefined) return undefined;
  const [old, moved] = [files.get(path), files.get(newPath)];
  if (moved?.base || (old?.ours && moved?.ours) || (old?.theirs && moved?.theirs)) return "both-added";
  const stayed = old?.ours ?? old?.theirs;
  if (stayed && old?.base && !isSameKind(stayed.mode, old.base.mode)) return "type";
  files.set(newPath, { base: old?.base, ours: old?.ours ?? moved?.ours, theirs: old?.theirs ?? moved?.theirs });
  files.set(path, {});
  return undefined;
}

/**
 * The fates of the contested files that `side` removed, and a conflict for each file that `other` added to
 * a folder that `side` may have moved: git asks there too whether the new file should go along.
 */
async function followSide(
  objects: ObjectStore,
  side: Branch,
  other: Branch,
  contested: ReadonlySet<string>,
): Promise<{ fates: Map<string, Fate>; conflicts: Conflict[] }> {
  const [deleted, added] = [pathsWith("deleted", side), pathsWith("added", other)];
  const removed = new Set<string>();
  for (const folder of foldersOf(deleted).intersection(foldersOf(added)))
    if ((await findPath(objects, side.tree, folder))?.mode !== MODES.tree) removed.add(folder);
  const evicted = deleted.filter((path) => foldersAbove(path).some((folder) => removed.has(folder)));

  const fates = await findFates(objects, side.changes, contested.union(new Set(evicted)));
  const moved = foldersOf(evicted.filter((path) => fates.get(path) !== "deleted")).intersection(removed);
  const stranded = added.filter((path) => foldersAbove(path).some((folder) => moved.has(folder)));
  return { fates, conflicts: stranded.map((path) => ({ path, reason: "moved-folder" })) };
}

function pathsWith(status: FileChange["status"], { changes }: Branch): string[] {
  return changes.filter((change) => change.status === status).map(({ path }) => path);
}

function foldersOf(paths: readonly string[]): Set<string> {
  return new Set(paths.values().flatMap(foldersAbove));
}
