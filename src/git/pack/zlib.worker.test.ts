// The runtime's zlib streams end differently from Node's, so these run on workerd.
import { randomBytes } from "node:crypto";
import { deflateSync, gzipSync, inflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { ByteReader } from "../byte-reader.ts";
import { collect, concat, equalBytes } from "../bytes.ts";
import { deflateStream, gunzipStream, inflateStream } from "./zlib.ts";

const noise = (size) =>
  concat(Array.from({ length: Math.ceil(size / 65_536) }, () => randomBytes(65_536))).subarray(0, size);
const cut = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));

describe.each([
  ["nothing", new Uint8Array(0)],
  ["noise", noise(1_500_000)],
  ["noise that fills its last chunk", noise(1 << 20)],
  ["zeros", new Uint8Array(3_000_000)],
])("%s", (_, data) => {
  const stream = deflateSync(data);

  test.each([0, 50, 600_000])(
    "is inflated to its end with %i bytes after it, however the input is cut",
    async (extra) => {
      for (const size of [65_536, 262_144, stream.length, stream.length - 2, 1e9]) {
        const reader = new ByteReader(cut(concat([stream, new Uint8Array(extra).fill(7)]), size));
        expect(equalBytes(await collect(inflateStream(reader, data.length)), data)).toBe(true);
        expect(reader.position).toBe(stream.length);
      }
    },
  );

  test("is refused when cut short, corrupt or of another size", async () => {
    const inflate = (bytes, size = data.length) => collect(inflateStream(new ByteReader(cut(bytes, 262_144)), size));
    await expect(inflate(stream.subarray(0, -3))).rejects.toThrow("cut short");
    await expect(inflate(concat([stream.subarray(0, -4), Uint8Array.of(9, 9, 9, 9, 9)]))).rejects.toThrow("corrupt");
    await expect(inflate(stream, data.length + 1)).rejects.toThrow("does not inflate to");
  });

  test("is deflated, and gunzipped with padding after it", async () => {
    expect(equalBytes(inflateSync(await collect(deflateStream(cut(data, 262_144)))), data)).toBe(true);
    const padded = concat([gzipSync(data), new Uint8Array(200_000)]);
    expect(equalBytes(await collect(gunzipStream(cut(padded, 65_536))), data)).toBe(true);
  });
});
