import { Buffer } from "node:buffer";
import { chmodSync, symlinkSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { Git, numberedLines } from "../../../test/support/git.js";
import { openRepository } from "../../../test/support/open-repository.js";
import { randomHistory } from "../../../test/support/random-history.js";
import { asBuffer, collect, NO_BYTES, utf8 } from "../bytes.ts";
import { MODES } from "../objects/tree.ts";
import { archive } from "./archive.ts";
import { writeZip } from "./zip.ts";

/** Each member's name, checksum, size and kind, from the central directory. */
function zipDirectory(bytes) {
  const zip = asBuffer(bytes);
  const members = [];
  for (let at = zip.readUInt32LE(zip.lastIndexOf("PK\x05\x06") + 16); zip.readUInt32LE(at) === 0x02014b50; ) {
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
    const mode = zip.readUInt16LE(at + 40);
    const name = zip.toString("latin1", at + 46, nameEnd);
    const kind = mode === 0o120777 ? "link" : mode === MODES.executable ? "executable" : "plain";
    members.push({ name, kind, crc: zip.readUInt32LE(at + 16), size: zip.readUInt32LE(at + 24) });
    at = nameEnd + zip.readUInt16LE(at + 30);
  }
  return members;
}

function awkwardRepository() {
  const repo = Git.init();
  const long = "long-".repeat(18);
  repo.commit({
    ".gitattributes":
      "[attr]private export-ignore\n*.log private\n/top export-ignore\nskipped/ export-ignore\n" +
      'docs/**/[a-c]?.md export-ignore\n"in quotes" export-ignore\nhollow/* export-ignore\n',
    "docs/.gitattributes": "kept.log -export-ignore\n",
    ...Object.fromEntries(
      ["a.log", "top", "docs/top", "docs/kept.log", "docs/b.log", "docs/a1.md", "docs/x/y/b2.md", "docs/x/d3.md"]
        .concat(["skipped/file", "in quotes", "hollow/file", "outer/skipped/file", "run", "näme"])
        .concat([`${long}/${long}`, `${long}/${long}/`.replace("/", "x/") + long])
        .map((path) => [path, `${path}\n`]),
    ),
    empty: "",
    "big/streamed": numberedLines(1000).repeat(600),
  });
  chmodSync(`${repo.directory}/run`, 0o755);
  symlinkSync("run", `${repo.directory}/link`);
  symlinkSync(long.repeat(2), `${repo.directory}/long-link`);
  writeFileSync(Buffer.from(`${repo.directory}/not-utf8-\xff`, "latin1"), "x");
  repo.git("add", "-A");
  repo.git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},module`);
  repo.git("commit", "-qm", "more");
  return repo;
}

describe.each([
  ["awkward files", awkwardRepository(), ["docs/x", "run"]],
  ["a random history in SHA-256", randomHistory(5, { format: "sha256", commits: 30 }), ["src"]],
])("%s", async (_, repo, somePaths) => {
  const { objects } = await openRepository(repo);
  const commit = repo.git("rev-parse", "main");
  const make = async (options) => collect(await archive(objects, commit, options));

  test("a tar is git's, byte for byte", async () => {
    const whole = gunzipSync(await make({ format: "tar.gz", prefix: "project-1.0" }));
    expect(whole.equals(repo.bytes(["archive", "--prefix=project-1.0/", commit]))).toBe(true);
    const part = await make({ format: "tar", paths: somePaths });
    expect(repo.bytes(["archive", commit, ...somePaths]).equals(part)).toBe(true);
  });

  test("a zip has the members of git's", async () => {
    const ours = await make({ format: "zip", prefix: "p" });
    const theirs = repo.bytes(["archive", "--format=zip", "--prefix=p/", commit]);
    expect(zipDirectory(ours)).toEqual(zipDirectory(theirs));
    const contents = (zip) =>
      Object.values(unzipSync(zip)).map((data) => objects.hash.create().update(data).digest("hex"));
    expect(contents(ours)).toEqual(contents(theirs));
  });

  test("a bad request is refused before any output", async () => {
    await expect(archive(objects, commit, { format: "zip", paths: ["absent"] })).rejects.toThrow("no such file");
    await expect(archive(objects, commit, { format: "zip", prefix: "../up" })).rejects.toThrow("invalid prefix");
  });
});

test("a zip holds more members than 16 bits can count", async () => {
  async function* members() {
    for (let i = 0; i < 66_000; i++) yield { name: utf8(`${i}`), id: "", mode: MODES.file, size: 0, content: NO_BYTES };
  }
  expect(Object.keys(unzipSync(await collect(writeZip(members(), { id: "", time: 0 }))))).toHaveLength(66_000);
});
