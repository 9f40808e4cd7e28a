/** Why a path cannot be merged here, each in words for the user. */
export const CONFLICT_REASONS = {
  content: "both sides changed the same lines",
  unmergeable: "both sides changed it, and it is not text",
  "both-added": "both sides added it, differently",
  deleted: "one side changed or renamed it and the other deleted it",
  type: "one side changed or renamed it and the other changed its type",
  "file-folder": "it is a file on one side and a folder on the other",
  "renamed-apart": "the sides renamed it to different paths",
  "unclear-rename": "it may have been renamed, and it is not clear where to",
  "moved-folder": "one side added it to a folder that the other moved",
  "merge-driver": ".gitattributes asks for it to be merged in a special way",
  "criss-cross": "the branches have several merge bases, which conflict here",
  "irregular-tree": "a branch holds empty folders or file modes that git itself would not write",
  "too-large": "it is too large to merge on the server",
} as const;

export type ConflictReason = keyof typeof CONFLICT_REASONS;

export interface Conflict {
  /** Empty where the trouble is the tree as a whole. */
  readonly path: string;
  readonly reason: ConflictReason;
}

export interface Conflicted {
  readonly kind: "conflict";
  readonly conflicts: readonly Conflict[];
}
