// Before the search, git sets aside the lines that the other side lacks, and common lines (blanks, braces) that
// are stranded among those. That makes the search short, and keeps a rewrite from being cut up by chance matches.
import { markShortestEdit, roughRoot, type Side, sideOf, trimSides } from "./myers.ts";

const ABSENT = 0;
const RARE = 1;
const COMMON = 2;

const MAX_COMMON_THRESHOLD = 1024;
const NEIGHBOURHOOD = 100;

/** Flags the lines that git's default diff algorithm finds changed. */
export function markChanges(before: Side, after: Side): void {
  const [a, b] = trimSides(before, after);
  const keptOfA = worthMatching(a.symbols, before.symbols.length, after.symbols);
  const keptOfB = worthMatching(b.symbols, after.symbols.length, before.symbols);
  const shortA = sideOf(keptOfA.map((line) => a.symbols[line]));
  const shortB = sideOf(keptOfB.map((line) => b.symbols[line]));
  markShortestEdit(shortA, shortB);
  spread(shortA, keptOfA, a);
  spread(shortB, keptOfB, b);
}

function spread(short: Side, kept: Int32Array, whole: Side): void {
  whole.changed.fill(1);
  for (let index = 0; index < kept.length; index++) whole.changed[kept[index]] = short.changed[index];
}

/** The places of the lines that take part in the search. */
function worthMatching(lines: Int32Array, fileLength: number, other: Int32Array): Int32Array {
  const counts = new Map<number, number>();
  for (const symbol of lines) counts.set(symbol, 0);
  for (const symbol of other) {
    const count = counts.get(symbol);
    if (count !== undefined) counts.set(symbol, count + 1);
  }
  const threshold = Math.min(roughRoot(fileLength), MAX_COMMON_THRESHOLD);
  const kinds = lines.map((symbol) => {
    const count = counts.get(symbol) ?? 0;
    return count === 0 ? ABSENT : count < threshold ? RARE : COMMON;
  });
  const isKept = (line: number): boolean =>
    kinds[line] === RARE || (kinds[line] === COMMON && !isStranded(kinds, line));
  return lines.map((_, line) => line).filter(isKept);
}

/** Whether a common line has absent lines on both sides, over three for each common one, before any rare line. */
function isStranded(kinds: Int32Array, line: number): boolean {
  let absent = 0;
  let common = 0;
  for (const step of [-1, 1]) {
    const absentBefore = absent;
    common++;
    for (let at = line + step; Math.abs(at - line) <= NEIGHBOURHOOD; at += step) {
      if (kinds[at] === ABSENT) absent++;
      else if (kinds[at] === COMMON) common++;
      else break;
    }
    if (absent === absentBefore) return false;
  }
  return absent > 3 * common;
}
