import type { ObjectId } from "../../git/hash.ts";
import type { Repository } from "../repository.ts";
import { listChanges, pairWithParent } from "./changes.ts";

/** Where a file was before `commit` renamed it to `path`. Undefined if it did no such thing. */
export async function formerPath(
  repository: Repository,
  commit: ObjectId,
  path: string,
): Promise<{ commit: ObjectId; path: string } | undefined> {
  const pair = await pairWithParent(repository, commit);
  if (pair.before === null) return undefined;
  const change = (await listChanges(repository, pair)).changes.find((change) => change.path === path);
  return change?.status === "renamed" ? { commit: pair.before, path: change.before.path } : undefined;
}
