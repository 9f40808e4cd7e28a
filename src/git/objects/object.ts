import type { Hash } from "node:crypto";
import type { HashAlgorithm, ObjectId } from "../hash.ts";
import { KiB } from "../limits.ts";

export type ObjectType = "commit" | "tree" | "blob" | "tag";

export interface GitObject {
  readonly type: ObjectType;
  readonly data: Uint8Array;
}

/** The types' numbers in a pack, which the indexes use too. */
export const COMMIT = 1;
export const TREE = 2;
export const BLOB = 3;
export const TAG = 4;

export const TYPE_CODES: Readonly<Record<ObjectType, number>> = { commit: COMMIT, tree: TREE, blob: BLOB, tag: TAG };

const TYPE_NAMES: readonly ObjectType[] = ["commit", "tree", "blob", "tag"];

export function typeName(code: number): ObjectType {
  return TYPE_NAMES[code - 1];
}

export function isObjectType(name: string): name is ObjectType {
  return Object.hasOwn(TYPE_CODES, name);
}

/** Each native call, and each new buffer passed to one, costs as much as hashing a typical object. */
const scratch = new Uint8Array(16 * KiB);

/** Writes an object's header at the start of `scratch`, and returns its length. */
function writeHeader(type: ObjectType, size: number): number {
  const text = `${type} ${size}\0`;
  for (let i = 0; i < text.length; i++) scratch[i] = text.charCodeAt(i);
  return text.length;
}

/** A hash that has taken the object's header and waits for its content. */
export function startObjectHash(hash: HashAlgorithm, type: ObjectType, size: number): Hash {
  return hash.create().update(scratch.subarray(0, writeHeader(type, size)));
}

/** A hash that has taken the whole object. */
export function hashObject(hash: HashAlgorithm, type: ObjectType, data: Uint8Array): Hash {
  const start = writeHeader(type, data.length);
  const end = start + data.length;
  if (end > scratch.length) return hash.create().update(scratch.subarray(0, start)).update(data);
  scratch.set(data, start);
  return hash.create().update(scratch.subarray(0, end));
}

export function objectId(hash: HashAlgorithm, { type, data }: GitObject): ObjectId {
  return hashObject(hash, type, data).digest("hex");
}

export function emptyTreeId(hash: HashAlgorithm): ObjectId {
  return objectId(hash, { type: "tree", data: new Uint8Array(0) });
}
