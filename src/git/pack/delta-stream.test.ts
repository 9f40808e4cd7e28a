import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { Random } from "../../../test/support/random-history.js";
import { sevenBits } from "../../../test/support/raw-git.js";
import { collect } from "../bytes.ts";
import { applyDelta } from "./delta.ts";
import { applyDeltaStream } from "./delta-stream.ts";

test("copies that jump about a large base cost a few reads, and give what the plain delta gives", async () => {
  const random = new Random(1);
  const base = randomBytes(12e6);
  const lengths = Array.from({ length: 40_000 }, () => 1 + random.below(random.chance(1) ? 60_000 : 100));
  const instructions = lengths.flatMap((length) => {
    const from = random.below(base.length - length);
    return [0xb7, from & 255, (from >> 8) & 255, from >> 16, length & 255, length >> 8, 1, 42];
  });
  const resultSize = lengths.reduce((sum, length) => sum + length + 1, 0);
  const delta = Buffer.from([...sevenBits(base.length), ...sevenBits(resultSize), ...instructions]);

  let reads = 0;
  const source = {
    size: base.length,
    async *stream(start, end) {
      reads++;
      for (let at = start; at < end; at += 50_001) yield base.subarray(at, Math.min(end, at + 50_001));
    },
  };
  const pieces = Array.from({ length: Math.ceil(delta.length / 999) }, (_, i) =>
    delta.subarray(i * 999, (i + 1) * 999),
  );
  expect(Buffer.compare(await collect(applyDeltaStream(source, pieces)), applyDelta(base, delta))).toBe(0);
  expect(reads).toBeLessThan(10);
});
