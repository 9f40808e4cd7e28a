import { openRepository } from "../../../forge/open-repository.ts";
import type { Repository } from "../../../forge/repository.ts";
import type { RefQuery } from "../../../storage/repo/snapshots.ts";
import type { AppContext } from "../../context.ts";
import { repoPathOf } from "../../repo-path.ts";
import { viewerOf } from "../../viewer.ts";

export async function openToRead(c: AppContext, refs: RefQuery): Promise<Repository> {
  return openRepository(c.env.services, await viewerOf(c), repoPathOf(c), "read", refs);
}
