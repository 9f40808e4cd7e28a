// Git's indent heuristic: a run of changed lines reads best when it is cut from its surroundings at blank lines
// and at shallow indentation. The weights are those that git fitted to a corpus of diffs.
import type { Lines } from "./lines.ts";
import type { Placement } from "./slide.ts";

const MAX_SLIDE = 100;
const MAX_INDENT = 200;
const MAX_BLANKS = 20;
const BLANK = -1;

const WEIGHTS = { startOfFile: 1, endOfFile: 21, blank: -30, blankBelow: 6, deeper: 60 } as const;

/** The penalty for a cut where the indentation changes: without blank lines at it, and with. */
const STEP_PENALTIES = { inward: [-4, 10], betweenBlocks: [24, 17], outward: [23, 17] } as const;

interface Cost {
  readonly indent: number;
  readonly penalty: number;
}

export function indentPlacement(lines: Lines): Placement {
  return (first, last, length) => {
    let best: (Cost & { end: number }) | undefined;
    for (let end = Math.max(first, last - length - 1, last - MAX_SLIDE); end <= last; end++) {
      const [top, bottom] = [costOfCut(lines, end - length), costOfCut(lines, end)];
      const indent = top.indent + bottom.indent;
      const penalty = top.penalty + bottom.penalty;
      if (!best || WEIGHTS.deeper * Math.sign(indent - best.indent) + penalty <= best.penalty)
        best = { end, indent, penalty };
    }
    return best?.end ?? last;
  };
}

/** The cost of cutting just above `line`. */
function costOfCut(lines: Lines, line: number): Cost {
  const atEnd = line >= lines.count;
  const own = atEnd ? BLANK : indentOf(lines.slice(line));
  const above = nearestText(lines, line, -1);
  const below = nearestText(lines, line, 1);
  const indent = own === BLANK ? below.indent : own;
  const blanksBelow = own === BLANK ? 1 + below.blanks : 0;
  const blanks = above.blanks + blanksBelow;

  let penalty = WEIGHTS.blank * blanks + WEIGHTS.blankBelow * blanksBelow;
  if (line === 0) penalty += WEIGHTS.startOfFile;
  if (atEnd) penalty += WEIGHTS.endOfFile;
  if (indent !== BLANK && above.indent !== BLANK && indent !== above.indent) {
    const step = indent > above.indent ? "inward" : below.indent > indent ? "betweenBlocks" : "outward";
    penalty += STEP_PENALTIES[step][Math.sign(blanks)];
  }
  return { indent, penalty };
}

function nearestText(lines: Lines, from: number, step: 1 | -1): { blanks: number; indent: number } {
  let blanks = 0;
  for (let line = from + step; line >= 0 && line < lines.count; line += step) {
    const indent = indentOf(lines.slice(line));
    if (indent !== BLANK) return { blanks, indent };
    if (++blanks === MAX_BLANKS) return { blanks, indent: 0 };
  }
  return { blanks, indent: BLANK };
}

function indentOf(line: Uint8Array): number {
  let indent = 0;
  for (const byte of line) {
    if (byte === 0x20) indent++;
    else if (byte === 0x09) indent += 8 - (indent % 8);
    else if (byte !== 0x0a && byte !== 0x0d) return indent;
    if (indent >= MAX_INDENT) return MAX_INDENT;
  }
  return BLANK;
}
