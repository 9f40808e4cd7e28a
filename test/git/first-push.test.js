import { afterAll, beforeAll, expect, test } from "vitest";
import { Git } from "../support/git.js";
import { Server } from "../support/server.js";

let server;
beforeAll(async () => {
  server = await Server.start();
});
afterAll(() => server.stop());

test("the first push creates the repository, and a read does not", () => {
  const url = server.newRepoUrl();
  const work = Git.init();
  expect(work.attempt("ls-remote", url).status).not.toBe(0);
  const tip = work.commit({ "a.txt": "a\n" });
  work.git("push", "-q", url, "main");
  expect(Git.clone(url).git("rev-parse", "HEAD")).toBe(tip);
});

test("a history that begins with the empty tree", () => {
  const url = server.newRepoUrl();
  const work = Git.init();
  work.commit();
  work.commit({ "a.txt": "a\n" });
  work.git("push", "-q", url, "main");
  expect(Git.clone(url, "--bare").objects()).toEqual(work.reachable("--all"));
});
