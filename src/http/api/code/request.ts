import { openRepository } from "../../../forge/open-repository.ts";
import type { Repository } from "../../../forge/repository.ts";
import type { RefQuery } from "../../../storage/repo/snapshots.ts";
import type { AppContext } from "../../context.ts";
import { restOfPath } from "../../pages/rest-of-path.ts";
import { repoPathOf } from "../../repo-path.ts";
import { viewerOf } from "../../viewer.ts";

export function openToRead(c: AppContext, refs: RefQuery): Promise<Repository> {
  return openRepository(c.env.services, viewerOf(c), repoPathOf(c), "read", refs);
}

/** What follows `/api/repos/:owner/:repo/<resource>/`. */
export function tailOf(c: AppContext): string {
  return restOfPath(c, 5);
}
