// A delta:
//
//   base size, result size          seven bits a byte, least significant first
//   instructions:
//     0nnnnnnn  <n bytes>           insert
//     1sssoooo  <offset> <size>     copy from the base; each bit says that a byte is present, and size 0 is 65,536
import { GitError } from "../errors.ts";

/** No header or instruction is longer, its inserted bytes included. */
export const MAX_INSTRUCTION = 128;
/** Below this length a loop copies faster than a view can be made. */
const SHORT_COPY = 48;

/** Decodes a delta one instruction at a time, checking each against the sizes declared. */
export class DeltaCursor {
  readonly baseSize: number;
  readonly resultSize: number;
  at: number;
  produced = 0;
  /** The last instruction: `length` bytes from `from`, in the base if it is a copy and else in the delta. */
  isCopy = false;
  from = 0;
  length = 0;

  constructor(delta: Uint8Array, at: number) {
    this.at = at;
    this.baseSize = this.#readSize(delta);
    this.resultSize = this.#readSize(delta);
  }

  #readSize(delta: Uint8Array): number {
    let size = 0;
    for (let scale = 1; scale < 2 ** 49 && this.at < delta.length; scale *= 128) {
      const byte = delta[this.at++];
      size += (byte & 0x7f) * scale;
      if (byte < 0x80) return size;
    }
    throw new GitError("a delta has a malformed header");
  }

  expectBase(size: number): void {
    if (size !== this.baseSize) throw new GitError(`a delta expects a base of ${this.baseSize} bytes, not ${size}`);
  }

  next(delta: Uint8Array): void {
    let at = this.at;
    const opcode = delta[at++];
    this.isCopy = opcode >= 0x80;
    if (this.isCopy) {
      let from = 0;
      let length = 0;
      if (opcode & 0x01) from = delta[at++];
      if (opcode & 0x02) from |= delta[at++] << 8;
      if (opcode & 0x04) from |= delta[at++] << 16;
      if (opcode & 0x08) from |= delta[at++] << 24;
      if (opcode & 0x10) length = delta[at++];
      if (opcode & 0x20) length |= delta[at++] << 8;
      if (opcode & 0x40) length |= delta[at++] << 16;
      this.from = from >>> 0;
      this.length = length || 0x10000;
      if (this.from + this.length > this.baseSize) throw new GitError("a delta copies past the end of its base");
    } else {
      if (opcode === 0) throw new GitError("a delta holds the reserved instruction 0");
      this.from = at;
      this.length = opcode;
      at += opcode;
    }
    if (at > delta.length) throw new GitError("a delta is cut short");
    this.at = at;
    this.produced += this.length;
    if (this.produced > this.resultSize) this.finish();
  }

  finish(): void {
    if (this.produced !== this.resultSize) {
      throw new GitError(`a delta does not produce the ${this.resultSize} bytes that it declares`);
    }
  }
}

/** Needs only the delta's first `MAX_INSTRUCTION` bytes. */
export function deltaResultSize(delta: Uint8Array): number {
  return new DeltaCursor(delta, 0).resultSize;
}

/** The caller must have checked that `deltaResultSize` fits in memory, and is the length of `into`. */
export function applyDelta(base: Uint8Array, delta: Uint8Array, into?: Uint8Array): Uint8Array {
  const cursor = new DeltaCursor(delta, 0);
  cursor.expectBase(base.length);
  const result = into ?? new Uint8Array(cursor.resultSize);
  while (cursor.at < delta.length) {
    const to = cursor.produced;
    cursor.next(delta);
    const { from, length } = cursor;
    const source = cursor.isCopy ? base : delta;
    if (length < SHORT_COPY) for (let i = 0; i < length; i++) result[to + i] = source[from + i];
    else result.set(source.subarray(from, from + length), to);
  }
  cursor.finish();
  return result;
}
