// Scratch repositories driven by real git, which makes the fixtures and the expected answers.
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const EPOCH = 1_700_000_000;

const root = mkdtempSync(join(process.env.HEADLAND_TEST_TMP ?? tmpdir(), "headland-"));
process.on("exit", () => rmSync(root, { recursive: true, force: true }));

writeFileSync(
  join(root, ".gitconfig"),
  "[user]\nname=Tester\nemail=tester@example.com\n[init]\ndefaultBranch=main\n[gc]\nauto=0\n" +
    "[maintenance]\nauto=false\n[advice]\nnestedTag=false\n[core]\nquotePath=false\n",
);

/** An environment in which git reads none of the developer's own settings. */
export const GIT_ENV = {
  PATH: process.env.PATH,
  HOME: root,
  LC_ALL: "C.UTF-8",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_TERMINAL_PROMPT: "0",
};

/** A new empty folder, removed when the tests end. */
export function scratchDirectory() {
  return mkdtempSync(join(root, "d"));
}

export class Git {
  /** The date of the next commit, in seconds. `commit` moves it on by a minute. */
  time = EPOCH;
  env = {};

  constructor(directory = scratchDirectory()) {
    this.directory = directory;
  }

  static init(...args) {
    const repo = new Git();
    repo.git("init", "-q", "--template=", ...args);
    return repo;
  }

  static clone(url, ...args) {
    const repo = new Git();
    repo.git("clone", "-q", "--template=", ...args, url, ".");
    return repo;
  }

  #options() {
    const date = `${this.time} +0000`;
    return { cwd: this.directory, env: { ...GIT_ENV, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, ...this.env } };
  }

  #spawn(args, input) {
    return spawnSync("git", args, { ...this.#options(), input, maxBuffer: 1 << 30, timeout: 300_000 });
  }

  /** Runs git and returns `{status, stdout, stderr}`, whether or not it succeeds. */
  attempt(...args) {
    const { status, stdout, stderr } = this.#spawn(args);
    return { status, stdout: stdout.toString(), stderr: stderr.toString() };
  }

  /** Like `attempt`, but leaves this process free to serve or to run other commands. */
  start(...args) {
    const child = spawn("git", args, { ...this.#options(), stdio: ["ignore", "pipe", "pipe"] });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].on("data", (chunk) => {
        output[name] += chunk;
      });
    }
    return new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output })));
  }

  /** Like `git`, but leaves this process free. */
  async run(...args) {
    const { status, stdout, stderr } = await this.start(...args);
    if (status !== 0) throw new Error(`git ${args.join(" ")}: ${stderr}`);
    return stdout.trimEnd();
  }

  /** Git's output as bytes. Throws if git fails. */
  bytes(args, input) {
    const { status, stdout, stderr } = this.#spawn(args, input);
    if (status !== 0) throw new Error(`git ${args.join(" ")}: ${stderr}`);
    return stdout;
  }

  feed(input, ...args) {
    return this.bytes(args, input).toString().trimEnd();
  }

  git(...args) {
    return this.feed(undefined, ...args);
  }

  lines(...args) {
    return this.git(...args)
      .split("\n")
      .filter(Boolean);
  }

  /** Writes files, deletes those given as null, commits and returns the id. */
  commit(files = {}, message = "change") {
    this.time += 60;
    for (const [path, content] of Object.entries(files)) {
      const file = join(this.directory, path);
      mkdirSync(dirname(file), { recursive: true });
      if (content === null) rmSync(file, { recursive: true });
      else writeFileSync(file, content);
    }
    this.git("add", "-A");
    this.git("commit", "-q", "--allow-empty", "-m", message);
    return this.git("rev-parse", "HEAD");
  }

  refs() {
    return this.lines("for-each-ref", "--format=%(objectname) %(refname)");
  }

  /** Every object held, reachable or not. */
  objects() {
    return this.lines("cat-file", "--batch-all-objects", "--batch-check=%(objectname)");
  }

  reachable(...revisions) {
    return this.lines("rev-list", "--objects", "--no-object-names", ...revisions).sort();
  }

  fsck() {
    this.git("fsck", "--full", "--no-dangling");
  }
}

/** Text of `count` distinct lines, which git stores as deltas when it grows. */
export function numberedLines(count) {
  return Array.from({ length: count }, (_, i) => `line number ${i}\n`).join("");
}
