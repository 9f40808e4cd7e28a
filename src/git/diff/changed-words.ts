import { diffArrays } from "diff";

/** Offsets into a string. The end is exclusive. */
export type Span = readonly [start: number, end: number];

export interface ChangedWords {
  readonly before: Span[];
  readonly after: Span[];
}

const TOKEN = /[\p{L}\p{M}\p{N}_]+|\s+|./gsu;
const MAX_LINE_LENGTH = 2000;
const MAX_CHANGED_TOKENS = 64;
/** Lines with less than this share of their text in common are a rewrite, where marks would only add noise. */
const MIN_SHARED = 0.3;

/** What to mark in a removed line and in the line that replaced it. Undefined where they are too unlike or long. */
export function changedWords(before: string, after: string): ChangedWords | undefined {
  if (Math.max(before.length, after.length) > MAX_LINE_LENGTH) return undefined;
  const tokens = (line: string): string[] => line.match(TOKEN) ?? [];
  const parts = diffArrays(tokens(before), tokens(after), { maxEditLength: MAX_CHANGED_TOKENS });
  if (!parts) return undefined;

  const words: ChangedWords = { before: [], after: [] };
  let [x, y, shared] = [0, 0, 0];
  for (const { value, added, removed } of parts) {
    const text = value.join("");
    if (removed) mark(words.before, before, [x, x + text.length]);
    else if (added) mark(words.after, after, [y, y + text.length]);
    else shared += text.trim().length;
    if (!added) x += text.length;
    if (!removed) y += text.length;
  }
  return shared >= MIN_SHARED * Math.min(before.trim().length, after.trim().length) ? words : undefined;
}

/** Changed words with only spaces between them read better as one mark. */
function mark(spans: Span[], line: string, [start, end]: Span): void {
  const last = spans.at(-1);
  if (last && line.slice(last[1], start).trim() === "") spans[spans.length - 1] = [last[0], end];
  else spans.push([start, end]);
}
