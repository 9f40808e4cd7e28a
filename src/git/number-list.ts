import { release } from "./bytes.ts";

/** A growing list of 32-bit numbers, at four bytes each. */
export class NumberList implements Disposable {
  #items = new Uint32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.#items.length) {
      const wider = new Uint32Array(this.length * 2);
      wider.set(this.#items);
      release(this.#items);
      this.#items = wider;
    }
    this.#items[this.length++] = value;
  }

  at(index: number): number {
    return this.#items[index];
  }

  /** A view, valid until the next `push`. */
  get items(): Uint32Array {
    return this.#items.subarray(0, this.length);
  }

  [Symbol.dispose](): void {
    release(this.#items);
  }
}

/** The place of `value` among the first `length` of ascending numbers, or -1. */
export function searchSorted(sorted: Uint32Array, value: number, length = sorted.length): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low < length && sorted[low] === value ? low : -1;
}

/** The places of the flags that are set, ascending. */
export function flagged(flags: Uint8Array): Uint32Array {
  let count = 0;
  for (let i = 0; i < flags.length; i++) count += flags[i];
  const places = new Uint32Array(count);
  for (let i = 0, next = 0; next < count; i++) if (flags[i]) places[next++] = i;
  return places;
}
