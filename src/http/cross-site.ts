import type { Next } from "hono";
import { Refusal } from "../runtime/refusal.ts";
import type { AppContext } from "./context.ts";

const SAFE_METHODS = new Set(["GET", "HEAD", "OPTIONS"]);

/** Browsers say where a request comes from, and pages cannot forge it. Other clients send neither header. */
function isCrossSite({ req }: AppContext): boolean {
  const site = req.header("sec-fetch-site");
  if (site !== undefined) return site !== "same-origin" && site !== "none";
  const origin = req.header("origin");
  return origin !== undefined && URL.parse(origin)?.host !== new URL(req.url).host;
}

/** Guards every change, with a cookie or without: on an open host, reaching the port is all the right it takes. */
export function refuseCrossSite(c: AppContext, next: Next): Promise<void> {
  if (!SAFE_METHODS.has(c.req.method) && isCrossSite(c))
    throw new Refusal(403, "a page on another site cannot make changes here");
  return next();
}
