import { createHash, type Hash } from "node:crypto";

/** An object's name in lower-case hexadecimal. Its length follows from the repository's hash. */
export type ObjectId = string;

export type ObjectFormat = "sha1" | "sha256";

export interface HashAlgorithm {
  readonly format: ObjectFormat;
  /** Bytes in a raw object id. */
  readonly size: number;
  /** What the protocol writes for "no object". */
  readonly zero: ObjectId;
  create(): Hash;
  isId(text: string): boolean;
}

function define(format: ObjectFormat, size: number): HashAlgorithm {
  const pattern = new RegExp(`^[0-9a-f]{${size * 2}}$`);
  return {
    format,
    size,
    zero: "0".repeat(size * 2),
    create: () => createHash(format),
    isId: (text) => pattern.test(text),
  };
}

export const HASHES: Readonly<Record<ObjectFormat, HashAlgorithm>> = {
  sha1: define("sha1", 20),
  sha256: define("sha256", 32),
};

export function isObjectFormat(name: string): name is ObjectFormat {
  return Object.hasOwn(HASHES, name);
}
