import type { AppContext } from "../context.ts";

function opaquePart(tag: string): string {
  return tag.trim().replace(/^W\//, "");
}

/** Whether the client holds this version. Weak tags count, since compression at the edge weakens strong ones. */
export function isFresh(c: AppContext, etag: string): boolean {
  return c.req.header("if-none-match")?.split(",").map(opaquePart).includes(opaquePart(etag)) ?? false;
}
