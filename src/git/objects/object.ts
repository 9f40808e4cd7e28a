import type { Hash } from "node:crypto";
import type { HashAlgorithm, ObjectId } from "../hash.ts";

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

/** A hash that has taken the object's header and waits for its content. */
export function startObjectHash(hash: HashAlgorithm, type: ObjectType, size: number): Hash {
  // Encoding a string natively costs more than hashing a typical object.
  const text = `${type} ${size}\0`;
  const header = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) header[i] = text.charCodeAt(i);
  return hash.create().update(header);
}

export function objectId(hash: HashAlgorithm, { type, data }: GitObject): ObjectId {
  return startObjectHash(hash, type, data.length).update(data).digest("hex");
}

export function emptyTreeId(hash: HashAlgorithm): ObjectId {
  return objectId(hash, { type: "tree", data: new Uint8Array(0) });
}
