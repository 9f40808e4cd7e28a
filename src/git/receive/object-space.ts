import { concat, toHex } from "../bytes.ts";
import { GitError } from "../errors.ts";
import type { ObjectNumber } from "../graph/commit-graph.ts";
import type { ObjectId } from "../hash.ts";
import { typeName } from "../objects/object.ts";
import type { Link } from "../pack/derived-index.ts";
import type { PackReader } from "../pack/pack-reader.ts";
import type { ReadBatch } from "../pack/read-batch.ts";
import type { PackSet } from "../store/pack-set.ts";
import type { IncomingPack } from "./incoming-pack.ts";

/** The ordinal of an object that was sent or, counting on from the pack's last, the number of one that is held. */
export type Handle = number;

/** A pushed object refers to one that is neither sent nor held. */
export class MissingObjectError extends GitError {
  override readonly name = "MissingObjectError";
  readonly id: ObjectId;
  readonly referrer: ObjectId;

  constructor(type: number, id: ObjectId, referrer: ObjectId) {
    super(`missing ${typeName(type)} ${id}, which ${referrer} needs`);
    this.id = id;
    this.referrer = referrer;
  }
}

/** The objects that an incoming pack may refer to: its own, and those that the repository holds. */
export class ObjectSpace {
  readonly pack: IncomingPack;
  readonly held: PackSet;
  readonly #reader: PackReader;
  readonly #firstHeld: Handle;
  readonly #externals = new Map<ObjectNumber, Link>();

  constructor(pack: IncomingPack, reader: PackReader, held: PackSet) {
    this.pack = pack;
    this.held = held;
    this.#reader = reader;
    this.#firstHeld = pack.table.count;
    // The bases of a thin pack are not checked again, so they must stay held for as long as this pack is.
    const { table, sentCount } = pack;
    for (let ordinal = sentCount; ordinal < table.count; ordinal++) {
      this.link(this.#firstHeld + held.findRaw(table.ids, ordinal * table.hash.size));
    }
  }

  isSent(handle: Handle): boolean {
    return handle < this.#firstHeld;
  }

  /** The object whose raw id stands in `bytes` at `at`. Throws unless it exists with the type that `referrer` expects. */
  require(bytes: Uint8Array, at: number, type: number, referrer: Handle): Handle {
    const { table, sentCount } = this.pack;
    const ordinal = table.find(bytes, at);
    const isSent = ordinal >= 0 && ordinal < sentCount;
    const object = isSent ? ordinal : this.held.findRaw(bytes, at);
    const actual = isSent ? table.types[ordinal] : object >= 0 && this.held.typeOf(object);
    if (actual === type) return isSent ? ordinal : this.#firstHeld + object;
    const id = toHex(bytes, at, at + table.hash.size);
    if (actual === false) throw new MissingObjectError(type, id, this.id(referrer));
    throw new GitError(`${this.id(referrer)} needs ${id} to be a ${typeName(type)}, but it is a ${typeName(actual)}`);
  }

  id(handle: Handle): ObjectId {
    return this.isSent(handle) ? this.pack.table.id(handle) : this.held.idOf(handle - this.#firstHeld);
  }

  treeOfHeld(commit: Handle): Handle {
    const tree = this.held.treeOf(commit - this.#firstHeld);
    const sent = this.pack.table.find(this.held.rawIdOf(tree), 0);
    return sent >= 0 && sent < this.pack.sentCount ? sent : this.#firstHeld + tree;
  }

  /** The object's content if it is at hand. The view holds only until the next `read`. */
  peek(handle: Handle): Uint8Array | undefined {
    return this.isSent(handle) ? this.pack.peek(handle) : undefined;
  }

  read(handle: Handle): Promise<Uint8Array> {
    return this.isSent(handle) ? this.#reader.read(handle) : this.held.readObject(handle - this.#firstHeld);
  }

  addTo(batch: ReadBatch, handle: Handle): void {
    if (this.isSent(handle)) batch.add(this.#reader, handle);
    else this.held.addTo(batch, handle - this.#firstHeld);
  }

  /** How the derived index names an object. A held one is added to its externals. */
  link(handle: Handle): Link {
    if (this.isSent(handle)) return handle;
    const object = handle - this.#firstHeld;
    const link = this.#externals.get(object) ?? this.#firstHeld + this.#externals.size;
    this.#externals.set(object, link);
    return link;
  }

  externals(): Uint8Array {
    return concat(Array.from(this.#externals.keys(), (object) => this.held.rawIdOf(object)));
  }
}
