// Archives and binary patches lean on node:stream and node:zlib, which workerd implements in its own way.
import { randomBytes } from "node:crypto";
import { gunzipSync, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { collect, equalBytes, fromUtf8, utf8 } from "../bytes.ts";
import { compareTrees } from "../diff/compare.ts";
import { formatDiff } from "../diff/patch.ts";
import { HASHES } from "../hash.ts";
import { searchCode } from "../history/search-code.ts";
import { IN_MEMORY_SIZE } from "../limits.ts";
import { OverlayStore } from "../merge/overlay-store.ts";
import { encodeCommit } from "../objects/commit.ts";
import { PackSet } from "../store/pack-set.ts";
import { editTree } from "../trees/edit-tree.ts";
import { archive } from "./archive.ts";

async function repository() {
  const objects = new OverlayStore(new PackSet(HASHES.sha1, []));
  const large = new Uint8Array(IN_MEMORY_SIZE + 1);
  large.set(randomBytes(50_000), 1);
  const { tree, created } = await editTree(objects, null, [
    { kind: "write", path: "large", content: large },
    { kind: "write", path: "small", content: utf8("some (text)\n") },
  ]);
  for (const object of created) objects.add(object);
  const author = { name: "A", email: "a@example.com", time: 1_700_000_000, zone: "+0000" };
  const data = encodeCommit({ tree, parents: [], author, committer: author, extraHeaders: [], message: "m\n" });
  return { objects, large, tree, commit: objects.add({ type: "commit", data }) };
}

test("archives stream on workerd", async () => {
  const { objects, large, commit } = await repository();
  const make = async (format) => collect(await archive(objects, commit, { format }));
  expect(equalBytes(gunzipSync(await make("tar.gz")), await make("tar"))).toBe(true);
  expect(equalBytes(unzipSync(await make("zip")).large, large)).toBe(true);
});

test("a read that fails ends the archive with its error", async () => {
  const { objects, commit } = await repository();
  objects.stream = async function* () {
    yield utf8("begun");
    throw new Error("lost the pack");
  };
  await expect(collect(await archive(objects, commit, { format: "tar.gz" }))).rejects.toThrow("lost the pack");
});

test("patches and searches run on workerd", async () => {
  const { objects, large, tree } = await repository();
  const { changes } = await compareTrees(objects, null, tree);
  const patch = fromUtf8(await collect(formatDiff(objects, changes)));
  expect(patch).toContain(`literal ${large.length}\n`);
  expect(patch).toMatch(/\n\nliteral 0\nHc\S{9}\n\ndiff --git a\/small/);
  expect((await searchCode(objects, tree, { text: "(TEXT" })).files).toEqual([
    { path: "small", matches: [{ line: 1, text: "some (text)", start: 5, end: 10 }] },
  ]);
});
