// Names that would let a checkout write outside its work tree or into its .git folder.
import { MODES } from "./tree.ts";

/** Code points that HFS+ leaves out when it compares names. */
const HFS_IGNORED = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;

/** NTFS drops trailing dots and spaces, reads a colon as a stream name, and knows 8.3 short names. */
const NTFS_DOT_GIT = /(?:^|\\)(?:\.git|git~1)[. ]*(?:$|[:\\])/i;
const NTFS_GITMODULES = /(?:^|\\)(?:\.gitmodules|gitmod~[1-4]|gi7eba~[1-9])[. ]*(?:$|:)/i;

/** Why a tree entry is unsafe to check out, if it is. */
export function entryNameProblem(name: string, mode: number): string | undefined {
  if (name === "." || name === "..") return "names another folder";
  if (name.includes("/")) return "holds a slash";
  const folded = name.replace(HFS_IGNORED, "");
  if (NTFS_DOT_GIT.test(folded)) return "would be checked out as .git";
  if (mode === MODES.symlink && NTFS_GITMODULES.test(folded)) return "makes .gitmodules a symbolic link";
  return undefined;
}

/** A quick test on the bytes from `start` to `end`: false means that `entryNameProblem` would find nothing. */
export function mayHaveProblem(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[start] === 0x2e) return true;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === 0x2f || byte === 0x5c || byte >= 0x7e) return true;
  }
  return false;
}
