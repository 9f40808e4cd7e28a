import { NumberList } from "../number-list.ts";
import type { Link, LinkColumns } from "../pack/derived-index.ts";

export type IntroducedColumns = Pick<LinkColumns, "introduced" | "introducedStarts">;

/** Takes what commits introduced in any order, and gives a list for each commit. */
export class IntroducedLists {
  readonly #rows = new NumberList();
  readonly #links = new NumberList();
  readonly #counts: Uint32Array;

  constructor(commitCount: number) {
    this.#counts = new Uint32Array(commitCount);
  }

  add(row: number, link: Link): void {
    this.#rows.push(row);
    this.#links.push(link);
    this.#counts[row]++;
  }

  /** Each list ascends, and names an object once. */
  finish(): IntroducedColumns {
    const links = this.#groupByRow();
    const introducedStarts = new Uint32Array(this.#counts.length + 1);
    let start = 0;
    let kept = 0;
    this.#counts.forEach((count, row) => {
      for (const link of links.subarray(start, start + count).sort()) {
        if (kept === introducedStarts[row] || links[kept - 1] !== link) links[kept++] = link;
      }
      start += count;
      introducedStarts[row + 1] = kept;
    });
    return { introduced: links.subarray(0, kept), introducedStarts };
  }

  #groupByRow(): Uint32Array {
    using rows = this.#rows;
    using links = this.#links;
    const next = new Uint32Array(this.#counts.length);
    for (let row = 1; row < next.length; row++) next[row] = next[row - 1] + this.#counts[row - 1];
    const grouped = new Uint32Array(links.length);
    for (let i = 0; i < links.length; i++) grouped[next[rows.at(i)]++] = links.at(i);
    return grouped;
  }
}
