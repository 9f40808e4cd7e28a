// A run of changed lines can often move without changing the diff's meaning: when its first line equals the
// line after it, it may slide down one. Git gives every run one canonical place, and blame and merges rest on it.
import type { Side } from "./myers.ts";

/** Picks the end for a run of `length` lines that may end anywhere from `first` to `last`. */
export type Placement = (first: number, last: number, length: number) => number;

/** The changed lines, perhaps none, between two unchanged ones. The nth runs of both sides face each other. */
class Run {
  readonly #symbols: Int32Array;
  readonly #changed: Uint8Array;
  start = 0;
  end = 0;

  constructor({ symbols, changed }: Side) {
    this.#symbols = symbols;
    this.#changed = changed;
    this.#growDown();
  }

  get length(): number {
    return this.end - this.start;
  }

  next(): boolean {
    if (this.end === this.#symbols.length) return false;
    this.start = ++this.end;
    this.#growDown();
    return true;
  }

  previous(): void {
    this.end = --this.start;
    this.#growUp();
  }

  /** Moves up a line if it can, joins any run that it then touches, and keeps `facing` opposite. */
  slideUp(facing: Run): boolean {
    if (this.start === 0 || this.#symbols[this.start - 1] !== this.#symbols[this.end - 1]) return false;
    this.#changed[--this.start] = 1;
    this.#changed[--this.end] = 0;
    this.#growUp();
    facing.previous();
    return true;
  }

  slideDown(facing: Run): boolean {
    if (this.#symbols[this.start] !== this.#symbols[this.end]) return false;
    this.#changed[this.start++] = 0;
    this.#changed[this.end++] = 1;
    this.#growDown();
    return facing.next();
  }

  #growUp(): void {
    while (this.start > 0 && this.#changed[this.start - 1]) this.start--;
  }

  #growDown(): void {
    while (this.end < this.#changed.length && this.#changed[this.end]) this.end++;
  }
}

/** Joins the runs of `side` that can touch, and puts each opposite a change, else where `place` says, else lowest. */
export function slideRuns(side: Side, other: Side, place?: Placement): void {
  const run = new Run(side);
  const facing = new Run(other);
  do {
    if (run.length > 0) settle(run, facing, place);
  } while (run.next() && facing.next());
}

function settle(run: Run, facing: Run, place: Placement | undefined): void {
  let length: number;
  let highestEnd: number;
  let facedEnd: number | undefined;
  do {
    length = run.length;
    while (run.slideUp(facing));
    highestEnd = run.end;
    facedEnd = undefined;
    do {
      if (facing.length > 0) facedEnd = run.end;
    } while (run.slideDown(facing));
  } while (run.length !== length);
  if (run.end === highestEnd) return;
  const end = facedEnd ?? place?.(highestEnd, run.end, length) ?? run.end;
  while (run.end > end) run.slideUp(facing);
}
