import { constants, deflateSync } from "node:zlib";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { inflateSmall } from "./inflate-small.ts";

const noise = fc.uint8Array({ maxLength: 3000, size: "max" });
const words = fc.array(fc.constantFrom("a", "tree ", "\n", "function", "é", "0".repeat(300)), {
  maxLength: 2000,
  size: "max",
});
const content = fc.oneof(
  noise,
  words.map((parts) => Buffer.from(parts.join(""))),
);
const { Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = constants;
const options = fc.record({
  level: fc.integer({ min: 0, max: 9 }),
  strategy: fc.constantFrom(Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE),
  memLevel: fc.integer({ min: 6, max: 9 }),
});

test("inflates what zlib deflates, and finds the stream's end", () => {
  const property = fc.property(content, options, noise, (data, settings, after) => {
    const stream = deflateSync(data, settings);
    const output = new Uint8Array(data.length);
    expect(inflateSmall(Buffer.concat([Buffer.from("abc"), stream, after]), 3, output)).toBe(3 + stream.length);
    expect(Buffer.compare(output, data)).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test("declines a stream that is cut short, or of another size", () => {
  const stream = deflateSync("some text, some text, some text");
  for (let length = 0; length < stream.length; length++) {
    expect(inflateSmall(stream.subarray(0, length), 0, new Uint8Array(31))).toBe(-1);
  }
  expect([30, 31, 32].map((size) => inflateSmall(stream, 0, new Uint8Array(size)))).toEqual([-1, stream.length, -1]);
});
