import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { Git, numberedLines } from "../support/git.js";
import {
  join,
  linesOf,
  pushBody,
  rawBlob,
  rawCommit,
  rawPack,
  rawTree,
  serviceRequest,
  ZERO,
} from "../support/raw-git.js";
import { Server } from "../support/server.js";

let server;
let url;
let work;
beforeAll(async () => {
  server = await Server.start();
});
afterAll(() => server.stop());
beforeEach(() => {
  url = server.newRepoUrl();
  work = Git.init();
});
afterEach(() => expect(server.errors()).toEqual([]));

const push = (...args) => work.git("push", "-q", url, ...args);
const post = (body, headers) => fetch(serviceRequest(url, "git-receive-pack", body, headers));
const headOf = () => /^ref: (\S+)/.exec(work.git("ls-remote", "--symref", url, "HEAD"))[1];

function expectMirrored() {
  const mirror = Git.clone(url, "--mirror");
  expect(mirror.refs()).toEqual(work.refs());
  expect(mirror.objects()).toEqual(work.reachable("--all"));
  mirror.fsck();
}

const blob = rawBlob("text\n");
const tree = rawTree(["100644", "file", blob]);
const commit = rawCommit(tree);
const pack = rawPack([commit, tree, blob]);

describe("the first push", () => {
  test("creates the repository, which neither a read nor a refused push does", async () => {
    expect(work.attempt("ls-remote", url).status).not.toBe(0);
    expect(
      await linesOf(await post(pushBody([[ZERO, commit.id, "refs/heads/main"]], rawPack([commit])))),
    ).toContainEqual(expect.stringMatching(/^ng /));
    expect(work.attempt("ls-remote", url).status).not.toBe(0);
    work.commit({ file: "text\n" });
    push("main");
    expectMirrored();
  });

  test.each([
    [["z", "master", "main"], "main"],
    [["z", "master"], "master"],
    [["z"], "z"],
  ])("of %j points HEAD at %s", (branches, head) => {
    work.commit({ file: "text\n" });
    push(...branches.map((name) => `main:refs/heads/${name}`));
    push("main:refs/heads/a");
    expect(headOf()).toBe(`refs/heads/${head}`);
  });

  test("may hold the empty tree, which git then leaves out", () => {
    work.commit();
    work.commit({ file: "text\n" });
    push("main");
    expectMirrored();
  });

  test("may be SHA-256, and the other format is then told so", async () => {
    const sha1Work = work;
    work = Git.init("--object-format=sha256");
    work.commit();
    for (const count of [300, 301]) {
      work.commit({ "dir/file": numberedLines(count) });
      work.git("tag", "-a", "-m", "message", `v${count}`);
      push("--mirror");
    }
    expectMirrored();
    expect(Git.clone(url, "--depth=1", "-c", "protocol.version=0").git("rev-parse", "HEAD")).toHaveLength(64);
    sha1Work.commit();
    expect(sha1Work.attempt("push", url, "main:refs/heads/other").stderr).toContain("hash algorithm");
    const [unpack] = await linesOf(await post(pushBody([[ZERO, commit.id, "refs/heads/other"]], pack)));
    expect(unpack).toBe("unpack this repository uses sha256 object ids, and yours uses sha1");
  });
});

test("a one-commit push makes three writes side by side", async () => {
  const parent = { id: work.commit({ file: "old\n" }) };
  push("main");
  work.git("ls-remote", url);
  const next = rawCommit(tree, parent);
  const response = await post(pushBody([[parent.id, next.id, "refs/heads/main"]], rawPack([next, tree, blob])));
  expect(await linesOf(response)).toEqual(["unpack ok", "ok refs/heads/main"]);
  expect(response.headers.get("server-timing")).toMatch(/r2-writes;desc=3,.*call-rounds;desc=3$/);
});

test("a gzipped body is read, and a corrupt or endless one is refused", async () => {
  const gzip = { "content-encoding": "gzip" };
  const body = pushBody([[ZERO, commit.id, "refs/heads/main"]], pack);
  expect(await (await post(gzipSync(body).fill(0xff, 20, 40), gzip)).text()).toContain("gzip stream is corrupt");
  expect(await (await post(gzipSync(join(body, Buffer.alloc(101e6))), gzip)).text()).toContain(
    "100,000,000 bytes in one request",
  );
  expect(await linesOf(await post(gzipSync(body), gzip))).toEqual(["unpack ok", "ok refs/heads/main"]);
});

test("a refused ref fails alone, or fails all in an atomic push", async () => {
  const tip = work.commit({ file: "text\n" });
  push("main", "main:refs/heads/a/b");
  const updates = [
    [ZERO, tip, "refs/heads/fine"],
    [ZERO, tip, "refs/heads/main"],
    [ZERO, tip, "refs/heads/a"],
    [ZERO, tip, "refs/heads/x..y"],
    [ZERO, blob.id, "refs/heads/blob"],
  ];
  for (const bad of updates.slice(1)) {
    const [, first] = await linesOf(await post(pushBody([updates[0], bad], rawPack([]), "report-status atomic")));
    expect(first).toBe("ng refs/heads/fine atomic push failed: another ref was refused");
  }
  expect(await linesOf(await post(pushBody(updates, rawPack([]))))).toEqual([
    "unpack ok",
    "ok refs/heads/fine",
    "ng refs/heads/main the ref has changed since it was read: fetch and try again",
    "ng refs/heads/a refs/heads/a/b exists, and a name cannot be both a ref and a folder",
    "ng refs/heads/x..y invalid ref name: it holds two dots in a row",
    `ng refs/heads/blob a branch must point to a commit, and ${blob.id} is a blob`,
  ]);
});

test("one push may turn a ref into a folder, but not delete the default branch", () => {
  work.commit({ file: "text\n" });
  push("main", "main:refs/heads/a");
  push("main:refs/heads/a/b", ":a");
  work.git("branch", "a/b");
  expect(work.attempt("push", url, ":main").stderr).toContain("the default branch cannot be deleted");
  expectMirrored();
});

test("git shows why a pack was refused, after a large upload too", () => {
  work.commit({ noise: randomBytes(3e6) });
  const inner = work.git("rev-parse", "HEAD^{tree}");
  const evil = work.feed(`040000 tree ${inner}\t.GIT\n`, "mktree");
  const { status, stderr } = work.attempt("push", url, `${work.git("commit-tree", "-m", "x", evil)}:refs/heads/main`);
  expect(status).toBe(1);
  expect(stderr).toContain(`the entry '.GIT' of tree ${evil} would be checked out as .git`);
  push("main");
  expectMirrored();
});

test("a shallow clone may push only where its history is held", () => {
  work.commit({ file: "1" });
  work.commit({ file: "2" });
  const shallow = Git.clone(`file://${work.directory}`, "--depth=1");
  const tip = shallow.commit({ file: "3" });
  expect(shallow.attempt("push", url, "main").stderr).toContain("shallow update not allowed");
  push("main");
  shallow.git("push", "-q", url, "main");
  expect(Git.clone(url).git("rev-parse", "HEAD")).toBe(tip);
});

test("racing first pushes make one repository, and of those to one branch one lands", async () => {
  const racers = Array.from({ length: 6 }, () => Git.init());
  for (const [i, racer] of racers.entries()) racer.commit({ file: `${i}` });
  const results = await Promise.all(
    racers.map((racer, i) => racer.start("push", "--porcelain", url, "main", `main:refs/heads/own${i}`)),
  );
  expect(results.filter(({ status }) => status === 0)).toHaveLength(1);
  const mirror = Git.clone(url, "--mirror");
  expect(mirror.refs()).toHaveLength(7);
  mirror.fsck();
});

test("files too large for memory work whole, as deltas, and as the bases of small ones", () => {
  const content = Buffer.from(randomBytes(5e6).toString("hex"));
  work.git("config", "core.compression", "1");
  for (const version of [content, join("start", content), join(content.subarray(100), "end")]) {
    work.commit({ large: version });
    push("main");
  }
  work.commit({ large: content.subarray(0, 7e6) });
  push("main");
  expectMirrored();
  for (const depth of [1, 2]) Git.clone(url, "--bare", `--depth=${depth}`).fsck();
});
