// Myers' "An O(ND) Difference Algorithm and Its Variations", in its linear-space form. Paths grow from both
// corners of the edit graph until they meet, and the two halves are then solved alike.

/** One of two sequences under comparison, with a flag for each symbol that the other does not share. */
export interface Side {
  readonly symbols: Int32Array;
  readonly changed: Uint8Array;
}

type Point = readonly [x: number, y: number];

const MIN_COST_LIMIT = 256;

/** The power of two just above the square root, on which git's thresholds rest. */
export function roughRoot(value: number): number {
  return 1 << ((33 - Math.clz32(value)) >> 1);
}

export function sideOf(symbols: Int32Array): Side {
  return { symbols, changed: new Uint8Array(symbols.length) };
}

/** A view of part of a side. Flags set through it are set in the whole. */
export function sliceSide({ symbols, changed }: Side, start: number, end?: number): Side {
  return { symbols: symbols.subarray(start, end), changed: changed.subarray(start, end) };
}

/** Both sides without the symbols that they begin and end with alike. */
export function trimSides(a: Side, b: Side): [Side, Side] {
  const [n, m] = [a.symbols.length, b.symbols.length];
  const shorter = Math.min(n, m);
  let head = 0;
  let tail = 0;
  while (head < shorter && a.symbols[head] === b.symbols[head]) head++;
  while (head + tail < shorter && a.symbols[n - 1 - tail] === b.symbols[m - 1 - tail]) tail++;
  return [sliceSide(a, head, n - tail), sliceSide(b, head, m - tail)];
}

/** Flags the fewest changes, or, where finding those would cost too much, a few more. */
export function markShortestEdit(before: Side, after: Side): void {
  const costLimit = Math.max(MIN_COST_LIMIT, roughRoot(before.symbols.length + after.symbols.length + 3));
  const [forward, backward] = [new Frontier(costLimit, 1), new Frontier(costLimit, -1)];
  const pending: [Side, Side][] = [[before, after]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [a, b] = trimSides(...next);
    if (a.symbols.length === 0 || b.symbols.length === 0) {
      a.changed.fill(1);
      b.changed.fill(1);
      continue;
    }
    const [x, y] = midpoint(a.symbols, b.symbols, forward, backward, costLimit);
    pending.push([sliceSide(a, 0, x), sliceSide(b, 0, y)], [sliceSide(a, x), sliceSide(b, y)]);
  }
}

/** Where to cut the problem in two. Among equally good points it takes the one that git takes. */
function midpoint(a: Int32Array, b: Int32Array, forward: Frontier, backward: Frontier, costLimit: number): Point {
  forward.start(a, b);
  backward.start(a, b);
  const skew = a.length - b.length;
  const mirror = ([x, y]: Point): Point => [a.length - x, b.length - y];
  const meeting = (): number | undefined => {
    const lowest = Math.max(forward.low, skew - backward.high);
    for (let diagonal = Math.min(forward.high, skew - backward.low); diagonal >= lowest; diagonal -= 2)
      if (forward.reach(diagonal) + backward.reach(skew - diagonal) >= a.length) return diagonal;
    return undefined;
  };
  for (let cost = 1; cost <= costLimit; cost++) {
    // The paths can meet only after a number of steps that is odd or even as the skew is.
    forward.advance();
    const odd = skew & 1 ? meeting() : undefined;
    if (odd !== undefined) return forward.point(odd);
    backward.advance();
    const even = skew & 1 ? undefined : meeting();
    if (even !== undefined) return mirror(backward.point(skew - even));
  }
  const [fromStart, fromEnd] = [forward.furthest(), backward.furthest()];
  return fromStart[0] + fromStart[1] > fromEnd[0] + fromEnd[1] ? fromStart : mirror(fromEnd);
}

/** How far the paths of one cost get on each diagonal x - y, measured from their own corner. */
class Frontier {
  readonly #reach: Int32Array;
  readonly #centre: number;
  readonly #direction: 1 | -1;
  #a: Int32Array = new Int32Array(0);
  #b: Int32Array = this.#a;
  low = 0;
  high = 0;

  constructor(costLimit: number, direction: 1 | -1) {
    this.#centre = costLimit + 1;
    this.#reach = new Int32Array(2 * this.#centre + 1);
    this.#direction = direction;
  }

  start(a: Int32Array, b: Int32Array): void {
    [this.#a, this.#b, this.low, this.high] = [a, b, 0, 0];
    this.#reach[this.#centre] = 0;
  }

  reach(diagonal: number): number {
    return this.#reach[this.#centre + diagonal];
  }

  /** The end of a diagonal's path, held within the graph. */
  point(diagonal: number): Point {
    const x = Math.min(this.reach(diagonal), this.#a.length, this.#b.length + diagonal);
    return [x, x - diagonal];
  }

  /** Spends one more edit on every path, and follows the matches after it. */
  advance(): void {
    const [a, b, reach, centre, step] = [this.#a, this.#b, this.#reach, this.#centre, this.#direction];
    const [aCorner, bCorner] = step > 0 ? [0, 0] : [a.length - 1, b.length - 1];
    if (this.low > -b.length) reach[centre + --this.low - 1] = -1;
    else this.low++;
    if (this.high < a.length) reach[centre + ++this.high + 1] = -1;
    else this.high--;
    for (let diagonal = this.low; diagonal <= this.high; diagonal += 2) {
      let x = Math.max(reach[centre + diagonal - 1] + 1, reach[centre + diagonal + 1]);
      const end = Math.min(a.length, b.length + diagonal);
      while (x < end && a[aCorner + step * x] === b[bCorner + step * (x - diagonal)]) x++;
      reach[centre + diagonal] = x;
    }
  }

  furthest(): Point {
    let best: Point = [0, 0];
    const first = this.#direction > 0 ? this.high : this.low;
    for (let diagonal = first; diagonal >= this.low && diagonal <= this.high; diagonal -= 2 * this.#direction) {
      const point = this.point(diagonal);
      if (point[0] + point[1] > best[0] + best[1]) best = point;
    }
    return best;
  }
}
