import type { JobKind } from "../../durable/outbox.ts";

/** Takes an import or a mirror one step further. */
export const SYNC_REMOTE: JobKind<{ remoteId: number }> = { type: "sync-remote" };

/** Deletes LFS files that were uploaded for a first push that never came. */
export const DISCARD_UNCLAIMED_LFS: JobKind<Record<string, never>> = { type: "discard-unclaimed-lfs" };
