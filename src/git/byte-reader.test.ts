import * as fc from "fast-check";
import { expect, test } from "vitest";
import { ByteReader } from "./byte-reader.ts";

/** Cuts `bytes` into pieces of the given sizes in turn, and spoils each when the next is asked for. */
function* fleetingPieces(bytes, sizes) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const piece = bytes.slice(at, at + sizes[turn % sizes.length]);
    at += piece.length;
    yield piece;
    piece.buffer.transfer(0);
  }
}

const sizes = fc.array(fc.integer({ min: 1, max: 3000 }), { minLength: 1 });
const content = Uint8Array.from({ length: 20_000 }, (_, i) => (i * i) % 251);

test("a window shows the stream's bytes however it is cut, and whatever becomes of the pieces", async () => {
  const property = fc.asyncProperty(sizes, sizes, fc.boolean(), async (pieces, windows, isTransient) => {
    const reader = new ByteReader(fleetingPieces(content, pieces), { isTransient });
    for (let at = 0, turn = 0; at < content.length; turn++) {
      const size = 64 + windows[turn % windows.length];
      expect(await reader.fill(size)).toBe(at + size <= content.length);
      expect(reader.position).toBe(at);
      const taken = reader.take(size >> 1);
      expect(Buffer.compare(taken, content.subarray(at, at + (size >> 1)))).toBe(0);
      at += taken.length;
    }
    expect([await reader.fill(1), await reader.fill(1)]).toEqual([false, false]);
  });
  await fc.assert(property, { seed: 1 });
});
