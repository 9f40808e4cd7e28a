import { concat, equalBytes } from "../bytes.ts";
import { type Edit, editsBetween } from "../diff/line-diff.ts";
import { isBinary, Lines } from "../diff/lines.ts";
import { sideOf } from "../diff/myers.ts";
import { slideRuns } from "../diff/slide.ts";
import type { ConflictReason } from "./conflict.ts";
import { markByHistogram } from "./histogram.ts";

/** Lines of the base, and the bytes that one side put in their place. */
interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly text: Uint8Array;
}

/** Makes both sides' edits to a base. As in git, edits that overlap or merely touch conflict unless they are equal. */
export function mergeText(base: Uint8Array, ours: Uint8Array, theirs: Uint8Array): Uint8Array | ConflictReason {
  if ([base, ours, theirs].some(isBinary)) return "unmergeable";
  const original = Lines.split(base);
  const [fromOurs, fromTheirs] = [ours, theirs].map((side) => original && replacements(original, Lines.split(side)));
  if (!original || !fromOurs || !fromTheirs) return "too-large";

  const parts: Uint8Array[] = [];
  let last: Replacement | undefined;
  for (const next of [...fromOurs, ...fromTheirs].sort((a, b) => a.start - b.start)) {
    if (last && next.start <= last.end) {
      if (next.start === last.start && next.end === last.end && equalBytes(next.text, last.text)) continue;
      return "content";
    }
    parts.push(original.slice(last?.end ?? 0, next.start), next.text);
    last = next;
  }
  return concat([...parts, original.slice(last?.end ?? 0, original.count)]);
}

function replacements(base: Lines, side: Lines | undefined): Replacement[] | undefined {
  if (!side) return undefined;
  return histogramEdits(base, side)?.map(({ beforeStart, beforeEnd, afterStart, afterEnd }) => ({
    start: beforeStart,
    end: beforeEnd,
    text: side.slice(afterStart, afterEnd),
  }));
}

/** Where an edit falls decides what a merge gives, so these must be the very edits that git's merge sees. */
function histogramEdits(before: Lines, after: Lines): Edit[] | undefined {
  const symbols = new Map<string, number>();
  const [a, b] = [sideOf(before.intern(symbols)), sideOf(after.intern(symbols))];
  if (!markByHistogram(a, b, symbols.size)) return undefined;
  slideRuns(a, b);
  slideRuns(b, a);
  return editsBetween(a, b);
}
