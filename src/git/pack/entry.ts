// A pack, as gitformat-pack(5) defines it:
//
//   "PACK"  version  entry count        three big-endian 32-bit words
//   entries
//   checksum of all the above
//
// An entry:
//
//   [more:1 kind:3 size:4] [more:1 size:7]*     the size once inflated, least significant bits first
//   OFS_DELTA: the distance back to its base;  REF_DELTA: its base's raw id
//   a zlib stream
import { utf8, viewOf } from "../bytes.ts";
import { GitError } from "../errors.ts";

export const OFS_DELTA = 6;
export const REF_DELTA = 7;

export const PACK_HEADER_SIZE = 12;
/** Enough for the longest size that is accepted, and a SHA-256 base. */
export const MAX_ENTRY_HEADER = 8 + 32;

const SIGNATURE = utf8("PACK");
const MAX_NUMBER_BYTES = 7;

export interface EntryHeader {
  /** An object type's code, OFS_DELTA or REF_DELTA. */
  readonly kind: number;
  readonly size: number;
  /** Zero unless the entry is an OFS_DELTA. */
  readonly distance: number;
  /** Where the zlib stream begins. A REF_DELTA's base id ends here. */
  readonly dataStart: number;
}

/** Returns the number of entries. */
export function parsePackHeader(bytes: Uint8Array): number {
  if (bytes.length < PACK_HEADER_SIZE || SIGNATURE.some((byte, i) => bytes[i] !== byte)) {
    throw new GitError("the pack does not begin with a pack header");
  }
  const version = viewOf(bytes).getUint32(4);
  if (version !== 2 && version !== 3) throw new GitError(`pack version ${version} is not supported`);
  return viewOf(bytes).getUint32(8);
}

export function encodePackHeader(count: number): Uint8Array {
  const header = new Uint8Array(PACK_HEADER_SIZE);
  header.set(SIGNATURE);
  viewOf(header).setUint32(4, 2);
  viewOf(header).setUint32(8, count);
  return header;
}

export function parseEntryHeader(bytes: Uint8Array, start: number, idSize: number): EntryHeader {
  let at = start;
  let byte = bytes[at++];
  const kind = (byte >> 4) & 7;
  let size = byte & 15;
  for (let scale = 16; byte & 0x80; scale *= 128) {
    if (at - start > MAX_NUMBER_BYTES) throw new GitError("a pack entry declares an impossible size");
    byte = bytes[at++];
    size += (byte & 0x7f) * scale;
  }
  let distance = 0;
  if (kind === OFS_DELTA) {
    const last = at + MAX_NUMBER_BYTES;
    distance = -1;
    do {
      if (at === last) throw new GitError("a delta's base lies outside the pack");
      byte = bytes[at++];
      distance = (distance + 1) * 128 + (byte & 0x7f);
    } while (byte & 0x80);
  } else if (kind === REF_DELTA) {
    at += idSize;
  }
  if (at > bytes.length) throw new GitError("the pack is cut short");
  if (kind === 0 || kind === 5) throw new GitError(`a pack entry has the unknown type ${kind}`);
  return { kind, size, distance, dataStart: at };
}

/** Writes an entry's kind and size at `start`, and returns where they end. */
export function writeKindAndSize(target: Uint8Array, start: number, kind: number, size: number): number {
  let at = start;
  let byte = (kind << 4) | (size & 15);
  for (let rest = size >>> 4; rest > 0; rest >>>= 7) {
    target[at++] = byte | 0x80;
    byte = rest & 0x7f;
  }
  target[at++] = byte;
  return at;
}

/** Writes an OFS_DELTA's distance at `start`, and returns where it ends. */
export function writeDistance(target: Uint8Array, start: number, distance: number): number {
  const higher = (value: number): number => Math.floor(value / 128) - 1;
  let end = start + 1;
  for (let rest = higher(distance); rest >= 0; rest = higher(rest)) end++;
  target[end - 1] = distance % 128;
  for (let rest = higher(distance), at = end - 2; rest >= 0; rest = higher(rest)) target[at--] = 0x80 | (rest % 128);
  return end;
}
