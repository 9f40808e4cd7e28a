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
