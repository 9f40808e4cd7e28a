import { decodePath } from "../../../ui/urls.ts";
import type { AppContext } from "../context.ts";

/**
 * What follows `/:owner/:repo/<view>/`, such as `<ref>/<path>`, without empty parts.
 * Hono's own parameters would lose the bytes of a name that is not UTF-8.
 */
export function restOfPath(c: AppContext, skippedParts = 3): string {
  const parts = new URL(c.req.url).pathname.split("/").filter(Boolean);
  return decodePath(parts.slice(skippedParts).join("/"));
}
