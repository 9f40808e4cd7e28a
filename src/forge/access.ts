import { createHash, timingSafeEqual } from "node:crypto";
import { Refusal } from "../runtime/refusal.ts";
import type { Services } from "../storage/services.ts";

export type AccessLevel = "none" | "read" | "write" | "admin";

export interface Viewer {
  /** Null for someone who is not signed in. */
  readonly name: string | null;
  readonly isSiteAdmin: boolean;
}

export async function identify({ settings }: Services, token: string | undefined): Promise<Viewer> {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  const { adminToken } = settings;
  return { name: null, isSiteAdmin: !!token && !!adminToken && timingSafeEqual(digest(token), digest(adminToken)) };
}

export function requireAccess({ settings }: Services, viewer: Viewer, needed: AccessLevel): void {
  if (needed === "read" || settings.openAccess || viewer.isSiteAdmin) return;
  if (settings.adminToken) throw new Refusal(401, "a token is needed");
  throw new Refusal(
    403,
    "this host takes no writes until it has an admin token: run 'npx wrangler secret put AUTH_ADMIN_TOKEN'",
  );
}
