import type { CommitGraph, CommitNumber, ObjectNumber } from "../graph/commit-graph.ts";
import type { ObjectId } from "../hash.ts";
import { COMMIT } from "../objects/object.ts";
import type { DerivedIndex } from "../pack/derived-index.ts";
import { NO_BASE } from "../pack/entry-table.ts";
import type { Layer, PackSet } from "./pack-set.ts";

/** A pack's links, translated to the numbers of one list of packs. */
interface Numbering {
  /** By link: the number of that object's oldest copy. */
  readonly objects: Uint32Array;
  /** The `parents` column, as commit numbers. */
  readonly parents: Uint32Array;
  /** Stands for this pack and those below it. A reference would keep their indexes from being freed. */
  readonly stack: symbol;
  readonly below: symbol | undefined;
}

/** A numbering holds while the packs below stay the same, which a push does not change. */
const numberings = new WeakMap<DerivedIndex, Numbering>();

/**
 * The commit graph of a set of packs. A commit's number is its row, counted through the packs. Rows list
 * parents first, and the catalog is closed from its oldest pack up, so parents always have lower numbers.
 */
export class PackGraph implements CommitGraph {
  readonly packs: PackSet;
  readonly size: number;
  readonly #numberings: Numbering[] = [];

  constructor(packs: PackSet) {
    this.packs = packs;
    this.size = packs.commitCount;
    for (const { index, depth } of packs.layers) {
      const below = this.#numberings.at(-1)?.stack;
      const known = numberings.get(index);
      const numbering = known && known.below === below ? known : this.#number(depth, below);
      numberings.set(index, numbering);
      this.#numberings.push(numbering);
    }
  }

  /** For each link of the pack at `depth`, the number of that object's oldest copy. */
  objectsByLink(depth: number): Uint32Array {
    return this.#numberings[depth].objects;
  }

  /** The object that this one is stored as a delta of, or NO_BASE. */
  deltaBaseOf(object: ObjectNumber): ObjectNumber {
    const { index, firstObject, depth } = this.packs.layerOf(object);
    const base = index.columns.bases[object - firstObject];
    return base === NO_BASE ? NO_BASE : this.objectsByLink(depth)[base];
  }

  commitOf(object: ObjectNumber): CommitNumber {
    const { index, firstObject, firstCommit } = this.packs.layerOf(object);
    return firstCommit + index.commitRow(object - firstObject);
  }

  objectOf(commit: CommitNumber): ObjectNumber {
    const { index, firstObject, firstCommit } = this.#layerOf(commit);
    return firstObject + index.columns.commits[commit - firstCommit];
  }

  rootOf(commit: CommitNumber): ObjectNumber {
    const { index, firstCommit, depth } = this.#layerOf(commit);
    return this.objectsByLink(depth)[index.columns.commitTrees[commit - firstCommit]];
  }

  /** A flag per object: 1 for the flagged commits and all that they introduced. */
  objectsOf(commits: Uint8Array): Uint8Array {
    const flags = new Uint8Array(this.packs.objectCount);
    for (const { index, depth, firstObject, firstCommit } of this.packs.layers) {
      const objects = this.objectsByLink(depth);
      const { commits: ordinals, introduced, introducedStarts } = index.columns;
      for (let row = 0; row < ordinals.length; row++) {
        if (!commits[firstCommit + row]) continue;
        flags[firstObject + ordinals[row]] = 1;
        for (let i = introducedStarts[row]; i < introducedStarts[row + 1]; i++) flags[objects[introduced[i]]] = 1;
      }
    }
    return flags;
  }

  find(id: ObjectId): CommitNumber | undefined {
    const object = this.packs.find(id);
    return object !== undefined && this.packs.typeOf(object) === COMMIT ? this.commitOf(object) : undefined;
  }

  id(commit: CommitNumber): ObjectId {
    return this.packs.idOf(this.objectOf(commit));
  }

  parents(commit: CommitNumber): Uint32Array {
    const { index, firstCommit, depth } = this.#layerOf(commit);
    const { parentStarts } = index.columns;
    return this.#numberings[depth].parents.subarray(
      parentStarts[commit - firstCommit],
      parentStarts[commit - firstCommit + 1],
    );
  }

  flagParents(commit: CommitNumber, flags: Uint8Array): void {
    const { index, firstCommit, depth } = this.#layerOf(commit);
    const { parentStarts } = index.columns;
    const { parents } = this.#numberings[depth];
    const row = commit - firstCommit;
    for (let i = parentStarts[row]; i < parentStarts[row + 1]; i++) flags[parents[i]] = 1;
  }

  tree(commit: CommitNumber): ObjectId {
    return this.packs.idOf(this.rootOf(commit));
  }

  time(commit: CommitNumber): number {
    const { index, firstCommit } = this.#layerOf(commit);
    return index.columns.commitTimes[commit - firstCommit];
  }

  objectNumber(id: ObjectId): ObjectNumber | undefined {
    return this.packs.find(id);
  }

  introduced(commit: CommitNumber): Uint32Array {
    const { index, firstCommit, depth } = this.#layerOf(commit);
    const objects = this.objectsByLink(depth);
    const { introduced, introducedStarts } = index.columns;
    const row = commit - firstCommit;
    return introduced.subarray(introducedStarts[row], introducedStarts[row + 1]).map((link) => objects[link]);
  }

  #layerOf(commit: CommitNumber): Layer {
    let depth = this.packs.layers.length - 1;
    while (this.packs.layers[depth].firstCommit > commit) depth--;
    return this.packs.layers[depth];
  }

  #number(depth: number, below: symbol | undefined): Numbering {
    const { packs } = this;
    const { index, firstObject } = packs.layers[depth];
    const { ids, byId, externals, parents } = index.columns;
    const objects = new Uint32Array(index.count + index.externalCount);
    // In id order, each search begins as the last one did, in memory that is still cached.
    for (let rank = 0; rank < index.count; rank++) {
      const ordinal = byId[rank];
      const older = packs.findRaw(ids, ordinal * packs.hash.size, depth);
      objects[ordinal] = older < 0 ? firstObject + ordinal : older;
    }
    for (let link = index.count; link < objects.length; link++) {
      const older = packs.findRaw(externals, (link - index.count) * packs.hash.size, depth);
      if (older < 0) throw new Error(`the catalog is not closed: ${index.id(link)} is missing`);
      objects[link] = older;
    }
    return { objects, parents: parents.map((link) => this.commitOf(objects[link])), stack: Symbol(), below };
  }
}
