// Applies a delta when it, its base or its result is too large to hold. The result is built a window at a time.
// A window's copies are gathered and sorted first, so however they jump about, the base is read in one pass.
import { ByteReader } from "../byte-reader.ts";
import type { ByteSource } from "../byte-source.ts";
import type { Chunks } from "../bytes.ts";
import { KiB, MiB } from "../limits.ts";
import { DeltaCursor, MAX_INSTRUCTION } from "./delta.ts";

const WINDOW_SIZE = 4 * MiB;
const MAX_COPIES = 32_768;
/** Reading this much of the base that is not needed costs less than another request. */
const MAX_GAP = MiB;
const PIECE_SIZE = 64 * KiB;

/** The base's bytes from `start` up to `end` go to `to` in the window. */
interface Copy {
  readonly start: number;
  readonly end: number;
  readonly to: number;
}

export async function* applyDeltaStream(base: ByteSource, delta: Chunks): AsyncGenerator<Uint8Array> {
  const reader = new ByteReader(delta);
  try {
    await reader.fill(MAX_INSTRUCTION);
    const cursor = new DeltaCursor(reader.bytes, reader.at);
    cursor.expectBase(base.size);
    reader.at = cursor.at;
    const window = new Uint8Array(Math.min(WINDOW_SIZE, cursor.resultSize));
    let copies: Copy[] = [];
    let filled = 0;
    async function* flush(): AsyncGenerator<Uint8Array> {
      await fillCopies(window, base, copies);
      for (let at = 0; at < filled; at += PIECE_SIZE) yield window.slice(at, Math.min(filled, at + PIECE_SIZE));
      copies = [];
      filled = 0;
    }

    while (reader.available >= MAX_INSTRUCTION || (await reader.fill(MAX_INSTRUCTION)) || reader.available > 0) {
      cursor.at = reader.at;
      cursor.next(reader.bytes);
      reader.at = cursor.at;
      for (let start = cursor.from, last = start + cursor.length; start < last; ) {
        const end = Math.min(last, start + window.length - filled);
        if (cursor.isCopy) copies.push({ start, end, to: filled });
        else window.set(reader.bytes.subarray(start, end), filled);
        filled += end - start;
        start = end;
        if (filled === window.length || copies.length === MAX_COPIES) yield* flush();
      }
    }
    cursor.finish();
    yield* flush();
  } finally {
    await reader.close();
  }
}

async function fillCopies(window: Uint8Array, base: ByteSource, copies: Copy[]): Promise<void> {
  copies.sort((a, b) => a.start - b.start);
  for (let next = 0; next < copies.length; ) {
    let { start: offset, end: spanEnd } = copies[next];
    for (let i = next; i < copies.length && copies[i].start <= spanEnd + MAX_GAP; i++)
      spanEnd = Math.max(spanEnd, copies[i].end);
    let open: Copy[] = [];
    for await (const piece of base.stream(offset, spanEnd)) {
      const pieceEnd = offset + piece.length;
      while (next < copies.length && copies[next].start < pieceEnd) open.push(copies[next++]);
      for (const { start, end, to } of open) {
        const from = Math.max(start, offset);
        window.set(piece.subarray(from - offset, end - offset), to + from - start);
      }
      open = open.filter(({ end }) => end > pieceEnd);
      offset = pieceEnd;
    }
  }
}
