import { repositoryPrefix } from "../../keys.ts";

/** A file lies here only once its content is known to match its id. No table lists them, so a copy is complete. */
export function lfsPrefix(repoId: string): string {
  return `${repositoryPrefix(repoId)}lfs/`;
}

export function lfsKey(repoId: string, oid: string): string {
  return lfsPrefix(repoId) + oid;
}
