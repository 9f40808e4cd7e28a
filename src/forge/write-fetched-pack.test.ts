import { expect, test, vi } from "vitest";
import { writeFetchedPack } from "./write-fetched-pack.ts";

const MiB = 2 ** 20;

/** Writes `size` bytes through one buffer, which it spoils afterwards, as a pack writer does. */
function emitterOf(fingerprint, size, memory = MiB) {
  return {
    fingerprint: () => fingerprint,
    memoryToRebuild: () => memory,
    write: vi.fn(async (sink) => {
      const buffer = new Uint8Array(size / 4);
      for (let piece = 1; piece <= 4; piece++) await sink(buffer.fill(piece));
      buffer.fill(0);
    }),
  };
}

async function fetchFrom(emitter, { id = "repo", packs = ["a"], sink } = {}) {
  const pieces = [];
  const repository = { info: { id }, packs: packs.map((id) => ({ id })) };
  const keep = async (bytes) => void pieces.push(Buffer.from(bytes));
  await writeFetchedPack(repository, emitter, sink ?? keep, async () => undefined);
  return Buffer.concat(pieces);
}

test("a pack is built once for the same plan, repository and catalog", async () => {
  const emitter = emitterOf("same", 4096);
  expect(await fetchFrom(emitter)).toEqual(await fetchFrom(emitter));
  expect(emitter.write).toHaveBeenCalledTimes(1);
  await fetchFrom(emitter, { id: "other" });
  await fetchFrom(emitter, { packs: ["b"] });
  await fetchFrom({ ...emitter, fingerprint: () => "different" });
  expect(emitter.write).toHaveBeenCalledTimes(4);
});

test.each([
  ["large", emitterOf("large", 3 * MiB), 3 * MiB],
  ["only copied", emitterOf("copied", 4096, 0), 4096],
])("a pack that is %s is not kept", async (_, emitter, size) => {
  for (let i = 0; i < 2; i++) expect((await fetchFrom(emitter)).length).toBe(size);
  expect(emitter.write).toHaveBeenCalledTimes(2);
});

test("a pack that was cut short is not kept", async () => {
  const emitter = emitterOf("cut", 4096);
  await expect(fetchFrom(emitter, { sink: () => Promise.reject(new Error("gone")) })).rejects.toThrow("gone");
  expect((await fetchFrom(emitter)).length).toBe(4096);
});
