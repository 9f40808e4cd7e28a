import type { ObjectFormat } from "../git/hash.ts";
import { Refusal } from "../runtime/refusal.ts";
import type { NewRepo } from "../storage/repo/info.ts";
import type { RefQuery } from "../storage/repo/snapshots.ts";
import type { Services } from "../storage/services.ts";
import { type AccessLevel, requireAccess, type Viewer } from "./access.ts";
import { Repository } from "./repository.ts";

export interface RepoPath {
  readonly owner: string;
  readonly name: string;
}

async function find(services: Services, { owner, name }: RepoPath, refs: RefQuery): Promise<Repository | undefined> {
  const id = await services.owner(owner).names.find(name);
  return id === undefined ? undefined : Repository.byId(services, id, refs);
}

/** The way to a repository for every request: one snapshot, and the access check. */
export async function openRepository(
  services: Services,
  viewer: Viewer,
  path: RepoPath,
  needed: AccessLevel,
  refs: RefQuery = {},
): Promise<Repository> {
  requireAccess(services, viewer, needed);
  const repository = await find(services, path, refs);
  if (!repository) throw new Refusal(404, "repository not found");
  return repository;
}

/** Like `openRepository` for writing, but undefined where the repository is missing and the viewer may create it. */
export function openForPush(
  services: Services,
  viewer: Viewer,
  path: RepoPath,
  refs: RefQuery = {},
): Promise<Repository | undefined> {
  requireAccess(services, viewer, "write");
  return find(services, path, refs);
}

/** An empty repository that will exist once a transaction with `create` commits. */
export async function reserveRepository(
  services: Services,
  path: RepoPath,
  format: ObjectFormat,
  isPrivate: boolean,
): Promise<{ repository: Repository; create: NewRepo }> {
  const create = { ...path, format, isPrivate };
  const id = await services.owner(path.owner).names.reserve(path.name);
  const info = {
    ...create,
    id,
    head: "",
    description: "",
    isArchived: false,
    createdAt: 0,
    pushedAt: null,
    refCount: 0,
    epoch: 0,
  };
  return { repository: new Repository(services, { info, refs: [], packs: [] }), create };
}
