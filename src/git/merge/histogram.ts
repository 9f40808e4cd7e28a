// The histogram diff, which git's merges use. It anchors on the longest run of lines that the sides share around
// their rarest line, then treats what lies before the anchor and what lies after it alike.
import { markChanges } from "../diff/mark-changes.ts";
import { type Side, sliceSide } from "../diff/myers.ts";

/** Where every shared line is more frequent than this, none makes a good anchor and Myers' algorithm takes over. */
const MAX_OCCURRENCES = 64;
/** The algorithm is quadratic at worst. */
const MAX_STEPS = 30_000_000;

interface Anchor {
  readonly x: number;
  readonly y: number;
  readonly length: number;
  /** How often its rarest line occurs in the first side. */
  readonly rarity: number;
}

/** Flags the changed lines, given as numbers below `symbolCount`. False if that would take too long. */
export function markByHistogram(before: Side, after: Side, symbolCount: number): boolean {
  const histogram = new Histogram(before.symbols.length, symbolCount);
  const pending: [Side, Side][] = [[before, after]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [a, b] = next;
    const anchor = histogram.findAnchor(a.symbols, b.symbols);
    if (histogram.steps > MAX_STEPS) return false;
    if (anchor === "none") {
      a.changed.fill(1);
      b.changed.fill(1);
    } else if (anchor === "too-common") {
      markChanges(a, b);
    } else {
      const { x, y, length } = anchor;
      pending.push([sliceSide(a, 0, x), sliceSide(b, 0, y)], [sliceSide(a, x + length), sliceSide(b, y + length)]);
    }
  }
  return true;
}

class Histogram {
  /** By symbol: how often it occurs, and where first. */
  readonly #counts: Int32Array;
  readonly #first: Int32Array;
  /** By line: where its symbol occurs next. */
  readonly #next: Int32Array;
  steps = 0;

  constructor(lineCount: number, symbolCount: number) {
    this.#counts = new Int32Array(symbolCount);
    this.#first = new Int32Array(symbolCount);
    this.#next = new Int32Array(lineCount);
  }

  findAnchor(a: Int32Array, b: Int32Array): Anchor | "none" | "too-common" {
    this.steps += a.length + b.length;
    for (let x = a.length - 1; x >= 0; x--) {
      this.#next[x] = this.#counts[a[x]]++ === 0 ? a.length : this.#first[a[x]];
      this.#first[a[x]] = x;
    }
    const best = this.#bestRun(a, b);
    const sharesLines = b.some((symbol) => this.#counts[symbol] > 0);
    for (const symbol of a) this.#counts[symbol] = 0;
    if (!sharesLines) return "none";
    return best.rarity > MAX_OCCURRENCES ? "too-common" : best;
  }

  #bestRun(a: Int32Array, b: Int32Array): Anchor {
    let best: Anchor = { x: 0, y: 0, length: 1, rarity: MAX_OCCURRENCES + 1 };
    for (let y = 0, resume = 1; y < b.length && this.steps <= MAX_STEPS; y = resume++) {
      const count = this.#counts[b[y]];
      if (count === 0 || count > best.rarity) continue;
      for (let x = this.#first[b[y]], covered = 0; x < a.length; x = this.#next[x]) {
        if (x < covered) continue;
        const run = this.#runThrough(a, b, x, y);
        if (run.length > best.length || run.rarity < best.rarity) best = run;
        covered = run.x + run.length;
        resume = Math.max(resume, run.y + run.length);
      }
    }
    return best;
  }

  #runThrough(a: Int32Array, b: Int32Array, x: number, y: number): Anchor {
    let [up, down] = [0, 1];
    while (up < Math.min(x, y) && a[x - up - 1] === b[y - up - 1]) up++;
    while (x + down < a.length && a[x + down] === b[y + down]) down++;
    let rarity = this.#counts[a[x]];
    for (let at = x - up; at < x + down; at++) rarity = Math.min(rarity, this.#counts[a[at]]);
    this.steps += up + down;
    return { x: x - up, y: y - up, length: up + down, rarity };
  }
}
