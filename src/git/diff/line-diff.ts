import { indentPlacement } from "./indent-placement.ts";
import type { Lines } from "./lines.ts";
import { markChanges } from "./mark-changes.ts";
import { type Side, sideOf } from "./myers.ts";
import { slideRuns } from "./slide.ts";

/** Lines replaced by other lines. They count from zero, ends are exclusive, and one of the ranges may be empty. */
export interface Edit {
  readonly beforeStart: number;
  readonly beforeEnd: number;
  readonly afterStart: number;
  readonly afterEnd: number;
}

/** The edits that `git diff` shows, in order. */
export function diffLines(before: Lines, after: Lines): Edit[] {
  const symbols = new Map<string, number>();
  const [a, b] = [sideOf(before.intern(symbols)), sideOf(after.intern(symbols))];
  markChanges(a, b);
  slideRuns(a, b, indentPlacement(before));
  slideRuns(b, a, indentPlacement(after));
  return editsBetween(a, b);
}

export function editsBetween({ changed: removed }: Side, { changed: added }: Side): Edit[] {
  const edits: Edit[] = [];
  for (let x = 0, y = 0; x < removed.length || y < added.length; x++, y++) {
    if (!removed[x] && !added[y]) continue;
    const [beforeStart, afterStart] = [x, y];
    while (removed[x]) x++;
    while (added[y]) y++;
    edits.push({ beforeStart, beforeEnd: x, afterStart, afterEnd: y });
  }
  return edits;
}
