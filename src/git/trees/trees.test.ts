import { describe, expect, test } from "vitest";
import { Git } from "../../../test/support/git.js";
import { openRepository } from "../../../test/support/open-repository.js";
import { utf8 } from "../bytes.ts";
import { GitError } from "../errors.ts";
import { objectId } from "../objects/object.ts";
import { MODES } from "../objects/tree.ts";
import { editTree } from "./edit-tree.ts";
import { findPath } from "./find-path.ts";
import { listTree } from "./list-tree.ts";

const write = (path, text = "new", mode = undefined) => ({ kind: "write", path, content: utf8(text), mode });

describe.each(["sha1", "sha256"])("%s", async (format) => {
  const repo = Git.init(`--object-format=${format}`);
  repo.commit({ "a/b/c": "1", "a/d": "2", "a.txt": "3", "a-b/é": "4", "only/one": "5", "still/here": "6" });
  const root = repo.git("rev-parse", "HEAD^{tree}");
  const { objects } = await openRepository(repo);

  test("a path is found, or is not", async () => {
    expect((await findPath(objects, root, "a/b/c")).id).toBe(repo.git("rev-parse", "HEAD:a/b/c"));
    expect((await findPath(objects, root, "")).id).toBe(root);
    for (const path of ["a/x", "a.txt/x", "a/", "a.tx"]) expect(await findPath(objects, root, path)).toBeUndefined();
  });

  test("a listing is git's, and says when it is cut short", async () => {
    const paths = async (options) => (await listTree(objects, root, options)).entries.map(({ path }) => path);
    expect(await paths({})).toEqual(repo.lines("ls-tree", "-rt", "--name-only", root));
    expect(await paths({ paths: ["a/b"] })).toEqual(["a", "a/b", "a/b/c"]);
    expect((await listTree(objects, root, { limit: 10 })).truncated).toBe(true);
    expect((await listTree(objects, root, { limit: 11 })).truncated).toBe(false);
  });

  test("edits give git's tree and only its new objects", async () => {
    const { tree, created } = await editTree(objects, root, [
      { kind: "move", from: "a", path: "x/y" },
      write("x/y/b/new", "replaced below"),
      write("x/y/b/new"),
      { kind: "delete", path: "only/one" },
      write("only", "a file now"),
    ]);
    repo.git("rm", "-rq", "a", "only");
    repo.commit({ "x/y/b/c": "1", "x/y/d": "2", "x/y/b/new": "new", only: "a file now" });
    expect(tree).toBe(repo.git("rev-parse", "HEAD^{tree}"));
    expect(created.map((object) => objectId(objects.hash, object)).sort()).toEqual(repo.reachable(tree, "--not", root));
  });

  test.each([
    [{ kind: "delete", path: "a/nothing" }, "no such file or folder: 'a/nothing'"],
    [{ kind: "move", from: "a.txt/x", path: "y" }, "no such file or folder"],
    [{ kind: "move", from: "a", path: "a/b/e" }, "into itself"],
    [{ kind: "move", from: "a/d", path: "a.txt" }, "exists already"],
    [write("a/b"), "it is a folder"],
    [write("a/d/e"), "'a/d' is a file"],
    [write("a//e"), "is empty"],
    [write("../e"), "names another folder"],
    [write("a/.GIT/config"), "as .git"],
    [write(".gitmodules", "x", MODES.symlink), "symbolic link"],
    [write("e", "x", MODES.tree), "with mode 40000"],
  ])("bad change %# is refused", async (change, message) => {
    const error = await editTree(objects, root, [change]).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(GitError);
    expect(error.message).toContain(message);
  });
});
