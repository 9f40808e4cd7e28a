import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Git } from "../../../test/support/git.js";
import { HASHES } from "../hash.ts";
import { encodeCommit, parseCommit } from "./commit.ts";
import { entryNameProblem, mayHaveProblem } from "./entry-name.ts";
import { compareNames, decodeName, encodeName } from "./name.ts";
import { objectId } from "./object.ts";
import { encodeTree, MODES, parseTree } from "./tree.ts";

const { sha1 } = HASHES;
const repo = Git.init();
const nameBytes = fc
  .uint8Array({ minLength: 1, maxLength: 6 })
  .map((bytes) => bytes.map((byte) => (byte === 0 || byte === 0x2f ? 0x2e : byte)));
const anyName = fc.oneof(
  nameBytes,
  fc.string({ unit: "grapheme", minLength: 1, maxLength: 3 }).map((text) => Buffer.from(text)),
);

test("names keep their bytes and their order", () => {
  const property = fc.property(anyName, anyName, (a, b) => {
    expect(Buffer.compare(encodeName(decodeName(a)), a)).toBe(0);
    expect(Math.sign(compareNames(decodeName(a), decodeName(b)))).toBe(Buffer.compare(a, b));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("trees are written as git mktree writes them", () => {
  const name = fc.oneof(nameBytes.map(decodeName), fc.constantFrom("a", "a.b", "a-b", "a0", "😀", "Ａ"));
  const entry = fc.record(
    { name, mode: fc.constantFrom(...Object.values(MODES)), id: fc.constant("ab".repeat(20)) },
    { noNullPrototype: true },
  );
  const property = fc.property(fc.uniqueArray(entry, { selector: ({ name }) => name }), (entries) => {
    const typeOf = (mode) => ({ [MODES.tree]: "tree", [MODES.submodule]: "commit" })[mode] ?? "blob";
    const listing = entries.map(({ mode, name, id }) =>
      encodeName(`${mode.toString(8)} ${typeOf(mode)} ${id}\t${name}\0`),
    );
    const data = encodeTree(entries);
    expect(objectId(sha1, { type: "tree", data })).toBe(repo.feed(Buffer.concat(listing), "mktree", "-z", "--missing"));
    expect(new Set(parseTree(data, sha1))).toEqual(new Set(entries));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a commit is read as git reads it, and written back the same", () => {
  const parent = repo.commit();
  const tree = repo.git("rev-parse", "HEAD^{tree}");
  const text = `tree ${tree}\nparent ${parent}\nauthor Zoë <z@example.com> 5 -0130\ncommitter C <> 7 +0000\ngpgsig a\n \n parent x\n\nparent y\n`;
  const commit = parseCommit(Buffer.from(text), sha1);
  expect(commit).toMatchObject({
    parents: [parent],
    author: { name: "Zoë", time: 5, zone: "-0130" },
    message: "parent y\n",
  });
  expect(Buffer.from(encodeCommit(commit)).toString()).toBe(text);
});

test("a commit's encoding header is honoured", () => {
  const text = `tree ${"a".repeat(40)}\nauthor A <a> 1 +0000\ncommitter A <a> 1 +0000\nencoding KOI8-R\n\n\xc4\xc1\n`;
  expect(parseCommit(Buffer.from(text, "latin1"), sha1).message).toBe("да\n");
});

const NAMES = [
  ...[
    ".git",
    ".GIT",
    ".git.",
    ".git . ",
    ".git:stream",
    "git~1",
    "GIT~1 ",
    ".g\u200cit",
    "\ufeff.git",
    "a\\.git",
    ".git\\a",
  ],
  ...[".", "..", "a/b", "...", ".gitignore", ".github", "git", "git~2", "a.git", "x.git\\", "é", ".git x"],
];

test.each(NAMES)("the entry name %j is refused exactly when git fsck warns of it", (name) => {
  const judge = Git.init();
  const blob = judge.feed("x", "hash-object", "-w", "--stdin");
  judge.feed(
    Buffer.concat([Buffer.from(`100644 ${name}\0`), Buffer.from(blob, "hex")]),
    "hash-object",
    "-w",
    "--literally",
    "--stdin",
    "-t",
    "tree",
  );
  const bytes = Buffer.from(name);
  const isRefused = mayHaveProblem(bytes, 0, bytes.length) && entryNameProblem(name, MODES.file) !== undefined;
  expect(isRefused).toBe(/hasDot|fullPathname/.test(judge.attempt("fsck").stderr));
});

test("objects have git's ids on both sides of the size that is hashed in one call", () => {
  for (const size of [0, 1, 16_372, 16_373, 16_374, 16_384, 40_000, 2]) {
    const data = Buffer.alloc(size, `${size} `);
    expect(objectId(sha1, { type: "blob", data })).toBe(repo.feed(data, "hash-object", "--stdin"));
  }
});
