import type { Repository } from "../../../forge/repository.ts";
import type { Sink } from "../../../git/bytes.ts";
import type { ViewKey } from "../../../storage/view-cache.ts";
import type { AppContext } from "../../context.ts";
import { streamed } from "../../streamed.ts";
import { cachedView } from "../cached-page.tsx";
import { isFresh } from "../etag.ts";

export const PATCH_FORMATS = ["patch", "diff"] as const;

/** For a repository's text outside a page: nothing in it may run, whatever a browser takes it for. */
export function inertHeaders(type: string, etag: string): Record<string, string> {
  return {
    "content-type": `${type}; charset=utf-8`,
    "content-security-policy": "default-src 'none'; sandbox",
    "x-content-type-options": "nosniff",
    "cache-control": "private, no-cache",
    etag: `"${etag}"`,
  };
}

export async function patchResponse(
  c: AppContext,
  repository: Repository,
  key: ViewKey,
  write: (sink: Sink) => Promise<void>,
): Promise<Response> {
  const headers = inertHeaders("text/plain", cachedView(c, repository, key).id);
  return isFresh(c, headers.etag) ? new Response(null, { status: 304, headers }) : streamed(c, headers, write);
}
