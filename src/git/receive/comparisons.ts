import { NumberList } from "../number-list.ts";
import type { Handle } from "./object-space.ts";

/** About a megabyte of lists. */
const FULL_LENGTH = 2 ** 17;

/** Trees of one depth, each with its commit's row and the trees that the commit's parents have at its path. */
export class Comparisons implements Disposable {
  readonly #rows = new NumberList();
  readonly #ends = new NumberList();
  readonly #trees = new NumberList();
  /** Those of the last commit. A tree may stand at exponentially many paths, so it is compared once a depth. */
  readonly #known = new Set<string>();

  get count(): number {
    return this.#rows.length;
  }

  get isFull(): boolean {
    return this.#trees.length >= FULL_LENGTH;
  }

  /** Those of one commit must be added in a row. */
  add(row: number, tree: Handle, before: readonly Handle[]): void {
    if (this.count > 0 && this.rowOf(this.count - 1) !== row) this.#known.clear();
    const key = `${tree} ${before}`;
    if (this.#known.has(key)) return;
    this.#known.add(key);
    this.#rows.push(row);
    this.#trees.push(tree);
    for (const older of before) this.#trees.push(older);
    this.#ends.push(this.#trees.length);
  }

  *places(from = 0): Generator<number> {
    for (let place = from; place < this.count; place++) yield place;
  }

  rowOf(place: number): number {
    return this.#rows.at(place);
  }

  /** The commit's own tree, and then its parents'. */
  treesOf(place: number): Uint32Array {
    return this.#trees.items.subarray(place > 0 ? this.#ends.at(place - 1) : 0, this.#ends.at(place));
  }

  [Symbol.dispose](): void {
    for (const list of [this.#rows, this.#ends, this.#trees]) list[Symbol.dispose]();
  }
}
