import type { AccessLevel } from "../../../forge/access.ts";
import { openRepository } from "../../../forge/open-repository.ts";
import type { Repository } from "../../../forge/repository.ts";
import type { RefQuery } from "../../../storage/repo/snapshots.ts";
import type { AppContext } from "../../context.ts";
import { repoPathOf } from "../../repo-path.ts";
import { viewerOf } from "../../viewer.ts";

/** The repository that a route names, and the name to record for what the request does to it. */
export async function openRoute(
  c: AppContext,
  needed: AccessLevel,
  refs: RefQuery = {},
): Promise<{ repository: Repository; actor: string | null }> {
  const repository = await openRepository(c.env.services, viewerOf(c), repoPathOf(c), needed, refs);
  return { repository, actor: (await viewerOf(c)).name };
}
