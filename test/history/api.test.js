import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Git } from "../support/git.js";
import { randomHistory } from "../support/random-history.js";
import { Server } from "../support/server.js";
import { addAmbiguousCommits, encodePath, numstat, ODD_BRANCH, publish, sampleRepository } from "./fixtures.js";

let server;
beforeAll(async () => {
  server = await Server.start();
});
afterAll(async () => {
  await server.stop();
  expect(server.errors()).toEqual([]);
});

async function get(url, status = 200) {
  const response = await server.api("GET", url);
  expect(response.status, `${url}: ${response.body.message}`).toBe(status);
  return response.body;
}

async function everyId(url) {
  const ids = [];
  for (let page = 1; ; page++) {
    const { data, total, has_more } = await get(`${url}&per_page=25&page=${page}`);
    ids.push(...data.map(({ id }) => id));
    if (has_more) continue;
    expect(total).toBe(ids.length);
    return ids;
  }
}

const counts = ({ files }) => files.map(({ path, additions, deletions }) => [path, additions, deletions]);

describe.each(["sha1", "sha256"])("on a %s history with merges and renames", (format) => {
  let work;
  let api;
  beforeAll(() => {
    work = randomHistory(format.length, { format });
    ({ api } = publish(server, work));
  });

  test("commits are listed and filtered as by git log", async () => {
    const file = work.lines("ls-tree", "-r", "--name-only", "main").at(-1);
    const cases = {
      "": ["main"],
      "ref=topic1&base=main": ["main..topic1"],
      "path=/src/": ["main", "--", "src"],
      [`path=${encodeURIComponent(file)}`]: ["main", "--", file],
      "q=FIX": ["-i", "--grep=fix", "main"],
      "author=bjørn&q=reason": ["--author=Bjørn", "--grep=reason", "main"],
      "author=ada@&path=src": ["--author=ada@", "main", "--", "src"],
    };
    for (const [query, args] of Object.entries(cases))
      expect(await everyId(`${api}/commits?${query}`), query).toEqual(work.lines("rev-list", ...args));
  });

  test("revisions resolve as in git", async () => {
    const short = work.git("rev-parse", "--short", "topic2").toUpperCase();
    const merge = work.git("rev-list", "--merges", "-1", "main");
    for (const revision of ["HEAD", "main~3", "heads/topic1^", "refs/heads/topic3~^0", short, `${merge}^2~1`])
      expect((await get(`${api}/commits/${revision}`)).data.id).toBe(work.git("rev-parse", revision));
  });

  test("statistics are those of git diff --numstat", async () => {
    for (const id of work.lines("rev-list", "--min-parents=1", "-15", "main"))
      expect(counts((await get(`${api}/commits/${id}`)).data)).toEqual(numstat(work, `${id}^`, id));
  });

  test("comparisons and branches agree with git", async () => {
    for (const { name, ahead_by, behind_by } of (await get(`${api}/branches`)).data) {
      const range = `main...${name}`;
      expect(`${behind_by}\t${ahead_by}`).toBe(work.git("rev-list", "--left-right", "--count", range));
      const { data } = await get(`${api}/compare/${range}`);
      expect(data).toMatchObject({ ahead_by, behind_by, merge_base: work.git("merge-base", "main", name) });
      expect(data.commits.map(({ id }) => id)).toEqual(work.lines("rev-list", "--reverse", `main..${name}`));
      expect(counts(data)).toEqual(numstat(work, range));
      expect(counts((await get(`${api}/compare/main..${name}`)).data)).toEqual(numstat(work, "main", name));
    }
  });

  test("trees are listed as by git ls-tree", async () => {
    const listed = async (tail) =>
      (await get(`${api}/tree/${tail}`)).data.entries.map(({ mode, id, path }) => `${mode} ${id} ${path}`);
    const lsTree = (...args) => work.lines("ls-tree", "--format=%(objectmode) %(objectname) %(path)", ...args);
    expect(await listed("main")).toEqual(lsTree("main"));
    expect(await listed("main?recursive=1")).toEqual(lsTree("-r", "-t", "main"));
    expect(await listed(work.git("rev-parse", "topic1^{tree}"))).toEqual(lsTree("topic1"));
  });
});

describe("on every kind of ref and file", () => {
  let work;
  let first;
  let mixed;
  let api;
  let ambiguous;
  beforeAll(() => {
    ({ work, first, mixed } = sampleRepository());
    ambiguous = addAmbiguousCommits(work);
    work.git("tag", "side", first);
    ({ api } = publish(server, work));
  });

  test("refs, branches and tags", async () => {
    expect((await get(`${api}/refs`)).data.map(({ id, name }) => `${id} ${name}`)).toEqual(work.refs());
    expect(await get(`${api}/branches?prefix=ma&per_page=1`)).toMatchObject({
      data: [{ name: "main", default: true }],
      total: 2,
      has_more: true,
    });
    expect((await get(`${api}/branches/${encodePath(ODD_BRANCH)}`)).data).toMatchObject({
      name: ODD_BRANCH,
      commit: { message: "Add a feature\n", parents: [mixed] },
    });
    expect((await get(`${api}/tags`)).data).toMatchObject([
      { name: "a-blob", target: { type: "blob" } },
      { name: "light", id: first, message: null, tagger: null },
      { name: "side" },
      { name: "v1.0", target: { id: mixed, type: "commit" }, message: "First release\n\nWith notes.\n" },
    ]);
    expect((await get(`${api}/tags/v1.0`)).data.id).toBe(work.git("rev-parse", "v1.0"));
  });

  test("a branch comes before a tag of its name, which its full name still reaches", async () => {
    expect((await get(`${api}/commits/side`)).data.id).toBe(work.git("rev-parse", "heads/side"));
    expect((await get(`${api}/commits/tags/side`)).data.id).toBe(first);
  });

  test("a commit's files, page by page", async () => {
    const { data } = await get(`${api}/commits/v1.0`);
    const byPath = Object.fromEntries(data.files.map((file) => [file.path, file]));
    expect(byPath["src/new.txt"]).toMatchObject({ status: "renamed", before: { path: "src/old.txt" }, additions: 1 });
    expect(byPath["run.sh"]).toMatchObject({ before: { mode: "100644" }, after: { mode: "100755" }, patch: null });
    expect(byPath["logo.bin"]).toMatchObject({ binary: true, additions: null });
    expect(work.bytes(["diff", first, mixed, "--", "src/app.js"]).toString()).toContain(byPath["src/app.js"].patch);

    const paged = (await get(`${api}/commits/v1.0?per_page=2&page=2`)).data;
    expect(paged).toMatchObject({ files: data.files.slice(2, 4), stats: data.stats, has_more_files: true });
  });

  test("contents", async () => {
    const read = async (tail) => (await get(`${api}/contents${tail}`)).data;
    const decoded = async (tail) => Buffer.from((await read(tail)).content, "base64");
    expect(await decoded("/logo.bin?ref=light")).toEqual(Buffer.from([0, 1, 2, 3]));
    expect(`${await decoded(`/${encodePath("a b#?%.md")}`)}`).toBe("<script>alert(1)</script>\n");
    expect(`${await decoded("/na%EFve.txt")}`).toBe("a name in Latin-1\n");
    expect(await read("/link")).toMatchObject({ type: "symlink", content: btoa("src/app.js") });
    const folder = await read(`/src/?ref=${encodeURIComponent(ODD_BRANCH)}`);
    expect(folder.entries.map(({ path }) => path)).toEqual(["src/app.js", "src/feature.js", "src/new.txt"]);
    expect((await get(`${api}/tree/${encodePath(ODD_BRANCH)}/src`)).data.id).toBe(folder.id);
    for (const root of ["", "/"]) expect((await read(root)).id).toBe(work.git("rev-parse", "main^{tree}"));
  });

  test.each([
    ["commits/nowhere", 404, "no branch, tag or commit called 'nowhere'"],
    ["commits/main~99", 404, "parent that does not exist"],
    ["commits/a-blob", 404, "names a blob"],
    ["commits?q=a&cursor=x", 422, "cursor"],
    ["commits?path=src&cursor=x", 422, "cursor"],
    ["commits?per_page=0", 422, "per_page"],
    ["compare/main...unrelated", 422, "share no history"],
    ["branches/v1.0", 404, "no branch called 'v1.0'"],
    ["tags/main", 404, "no tag called 'main'"],
    ["contents/run.sh/below", 404, "no file or folder 'run.sh/below'"],
    ["tree/main/run.sh", 422, "not a folder"],
    ["tree/main?recursive=perhaps", 422, "recursive"],
  ])("%s is refused with its cause", async (tail, status, cause) => {
    expect((await get(`${api}/${tail}`, status)).message).toContain(cause);
  });

  test("an ambiguous short id lists its candidates", async () => {
    const expected = work.lines("rev-list", "--all").filter((id) => id.startsWith(ambiguous));
    expect((await get(`${api}/commits/${ambiguous}`, 422)).candidates).toEqual(expected.sort());
  });
});

test("a file too large to compare or to send is said to be so", async () => {
  const work = Git.init();
  work.commit({ "huge.txt": "x".repeat(2 ** 22 + 1), "small.txt": "a\n" });
  const { api } = publish(server, work);
  expect((await get(`${api}/commits/main`)).data).toMatchObject({
    stats: { files: 2, additions: 1, complete: false },
    files: [{ additions: null, patch: null }, { additions: 1 }],
  });
  const { data } = await get(`${api}/contents/huge.txt`);
  expect(data).toMatchObject({ size: 2 ** 22 + 1, content: null, truncated: true });
});
