import { chmodSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Git, numberedLines } from "../support/git.js";

export const ODD_BRANCH = "feature/50%#größe";

/** Pushes every branch and tag to a new repository, and returns the URLs of its pages and its API. */
export function publish(server, work) {
  const url = server.newRepoUrl();
  work.git("push", "-q", url, "main");
  work.git("push", "-q", url, "refs/heads/*", "refs/tags/*");
  return { url, api: `${server.url}/api/repos${new URL(url).pathname}` };
}

export function encodePath(path) {
  return path.split("/").map(encodeURIComponent).join("/");
}

/** `git diff --numstat -M`, as `[path, additions, deletions]`, with null counts for a binary file. */
export function numstat(work, ...revisions) {
  const records = work.git("diff", "--numstat", "-M", "-z", ...revisions);
  const count = (text) => (text === "-" ? null : Number(text));
  return Array.from(records.matchAll(/([\d-]+)\t([\d-]+)\t(?:\0[^\0]+\0)?([^\0]+)\0/g), ([, added, deleted, path]) => [
    path,
    count(added),
    count(deleted),
  ]);
}

/** A short history whose commit `mixed` makes every kind of change, with a merge, tags and an unrelated branch. */
export function sampleRepository() {
  const work = Git.init();
  const first = work.commit(
    {
      "src/app.js": "export function greet(name) {\n  return 'Hello, ' + name;\n}\n",
      "src/old.txt": numberedLines(40),
      "run.sh": "echo run\n",
      "gone.txt": "gone\n",
      "logo.bin": Buffer.from([0, 1, 2, 3]),
      "dos.txt": "one\r\ntwo\r\n",
      "latin.txt": Buffer.from("caf\xe9 noir\n", "latin1"),
    },
    "Begin",
  );
  work.git("tag", "light");

  chmodSync(join(work.directory, "run.sh"), 0o755);
  symlinkSync("src/app.js", join(work.directory, "link"));
  writeFileSync(Buffer.from(join(work.directory, "na\xefve.txt"), "latin1"), "a name in Latin-1\n");
  const mixed = work.commit(
    {
      "src/app.js": "export function greet(name) {\n  return 'Goodbye, ' + name;\n}",
      "src/old.txt": null,
      "src/new.txt": `${numberedLines(40)}one more\n`,
      "gone.txt": null,
      "logo.bin": Buffer.from([0, 9, 9, 9]),
      "dos.txt": "one\r\n2\r\n",
      "latin.txt": Buffer.from("caf\xe9 cr\xe8me\n", "latin1"),
      "large.txt": numberedLines(1500),
      "a b#?%.md": "<script>alert(1)</script>\n",
    },
    "Change <b>everything</b> & more\n\nThe body explains why: see #12 and (https://example.com/a?b=1).",
  );
  work.git("tag", "-a", "v1.0", "-m", "First release\n\nWith notes.");
  work.git("tag", "a-blob", "HEAD:run.sh");

  work.git("checkout", "-q", "-b", "side");
  work.commit({ "side.txt": "1\n" }, "Side one");
  work.commit({ "side.txt": "1\n2\n" }, "Side two");
  work.git("checkout", "-q", "-b", ODD_BRANCH, mixed);
  work.commit({ "src/feature.js": "export const feature = true;\n" }, "Add a feature");
  work.git("checkout", "-q", "main");
  work.commit({ "main.txt": "main\n" }, "Work on main");
  work.time += 60;
  work.git("merge", "-q", "--no-ff", "side", "-m", "Merge the side");
  work.git("branch", "unrelated", work.git("commit-tree", `${first}^{tree}`, "-m", "Another root"));
  return { work, first, mixed };
}

/** Adds the long branch `many`, and returns four digits with which the ids of two of its commits begin. */
export function addAmbiguousCommits(work) {
  const commits = Array.from({ length: 700 }, (_, i) => {
    const text = `number ${i}\n`;
    const data = `data ${text.length}\n${text}`;
    return `commit refs/heads/many\ncommitter A <a@example.com> 1700000000 +0000\n${data}M 100644 inline n\n${data}\n`;
  });
  work.feed(commits.join(""), "fast-import", "--quiet");
  const prefixes = work.lines("rev-list", "many").map((id) => id.slice(0, 4));
  return prefixes.find((prefix, i) => prefixes.indexOf(prefix) !== i);
}
