// Seeded histories with what trips up history algorithms: merges that keep one side or bring changes of their
// own, octopus merges, reverts, renames, moved folders, mode and type changes, and equal or skewed dates.
import { EPOCH, Git } from "./git.js";

/** A small repeatable source of choices. */
export class Random {
  #state;

  constructor(seed) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  }

  /** An integer from 0 up to, but not including, `bound`. */
  below(bound) {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * bound);
  }

  chance(percent) {
    return this.below(100) < percent;
  }

  pick(items) {
    return items[this.below(items.length)];
  }
}

const FOLDERS = ["", "", "src/", "src/", "src/deep/", "src-old/", "docs/", "lib/é/"];
const COMMON_LINES = ["\n", "}\n", "  }\n", "  return;\n"];
const AUTHORS = ["Ada <ada@example.com>", "Bjørn <bjorn@example.org>", "Chidi <chidi@example.net>"];

function randomLines(random, count) {
  const distinct = () => `${"  ".repeat(random.below(3))}statement ${random.below(1e6)};\n`;
  return Array.from({ length: count }, () => (random.chance(30) ? random.pick(COMMON_LINES) : distinct()));
}

/** `text` with a few lines replaced, inserted, removed or repeated. */
export function editText(random, text) {
  const lines = text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  for (let edits = 1 + random.below(2); edits > 0; edits--) {
    const at = random.below(lines.length + 1);
    const added = random.chance(15) ? lines.slice(at, at + 3) : randomLines(random, random.below(4));
    lines.splice(at, random.below(3), ...added);
  }
  return lines.join("");
}

export function randomText(random, lines = 10 + random.below(40)) {
  return randomLines(random, lines).join("");
}

/** Sets a file in a snapshot (a Map of path to `{mode, text}`), removing whatever is in its way. */
function put(files, path, file) {
  for (const other of files.keys())
    if (other.startsWith(`${path}/`) || path.startsWith(`${other}/`)) files.delete(other);
  files.set(path, file);
}

/** Makes one random change to a snapshot. */
export function changeFiles(random, files) {
  const newPath = () => `${random.pick(FOLDERS)}file${random.below(30)}.txt`;
  const move = (from, to, file = files.get(from)) => files.delete(from) && put(files, to, file);
  const path = random.pick([...files.keys()]);
  const file = files.get(path);
  const roll = random.below(100);
  if (!file || roll < 14) put(files, newPath(), { mode: "100644", text: randomText(random) });
  else if (roll < 19) files.delete(path);
  else if (roll < 23) move(path, newPath());
  else if (roll < 25) put(files, newPath(), file);
  else if (roll < 26) put(files, newPath(), { mode: "120000", text: `target${random.below(9)}` });
  else if (roll < 27) move(path, `${path}/inner.txt`);
  else if (roll < 29) {
    const [from, to] = [random.pick(FOLDERS.slice(2)), `moved${random.below(3)}/`];
    for (const old of [...files.keys()]) if (old.startsWith(from)) move(old, to + old.slice(from.length));
  } else if (file.mode === "120000") files.set(path, { mode: "100644", text: randomText(random) });
  else if (roll < 35) move(path, newPath(), { ...file, text: editText(random, file.text) });
  else if (roll < 39) files.set(path, { ...file, mode: file.mode === "100644" ? "100755" : "100644" });
  else files.set(path, { ...file, text: editText(random, file.text) });
}

function mergeFiles(random, parents) {
  const files = new Map(parents[0].files);
  for (const { files: theirs } of parents.slice(1)) {
    for (const [path, file] of theirs) {
      const ours = files.get(path);
      if (random.chance(50)) put(files, path, file);
      else if (ours?.mode === "100644" && ours.text !== file.text && random.chance(40)) {
        const [head, tail] = [ours.text.split(/(?<=\n)/), file.text.split(/(?<=\n)/)];
        files.set(path, { ...ours, text: [...head.slice(0, 12), ...tail.slice(12)].join("") });
      }
    }
  }
  return files;
}

/** Imports commits `{branch, parents, files, time?, author?, message?}`, given parents first, into a new repository. */
export function importCommits(commits, format = "sha1") {
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const marks = new Map(commits.map((commit, index) => [commit, index + 1]));
  const stream = commits.flatMap((commit, index) => {
    const { branch, parents, files, time = EPOCH + index, author = AUTHORS[0], message = "change\n" } = commit;
    return [
      `reset refs/heads/${branch}\ncommit refs/heads/${branch}\nmark :${index + 1}\n`,
      `author ${author} ${time} +0100\ncommitter ${AUTHORS[0]} ${time} +0000\n${data(message)}`,
      ...parents.map((parent, place) => `${place ? "merge" : "from"} :${marks.get(parent)}\n`),
      "deleteall\n",
      ...[...files].map(([path, { mode, text }]) => `M ${mode} inline ${path}\n${data(text)}`),
    ];
  });
  const repo = Git.init(`--object-format=${format}`);
  repo.feed(stream.join(""), "fast-import", "--quiet", "--force");
  return repo;
}

/** A repository with the branches main, topic1, topic2 and topic3. Its work tree is not checked out. */
export function randomHistory(seed, { commits: count = 80, format = "sha1", skew = true } = {}) {
  const random = new Random(seed);
  const branches = ["main", "topic1", "topic2", "topic3"];
  const root = { branch: "main", parents: [], files: new Map(), time: EPOCH };
  while (root.files.size < 8) changeFiles(random, root.files);
  const commits = [root];
  const tips = new Map(branches.map((branch) => [branch, root]));
  for (let index = 1; index < count; index++) {
    const branch = index < branches.length ? branches[index] : random.pick(["main", ...branches]);
    const others = random.chance(25)
      ? Array.from({ length: random.chance(15) ? 2 : 1 }, () => random.pick(branches))
      : [];
    const parents = [...new Set([branch, ...others].map((name) => tips.get(name)))];
    const reverted = parents.length === 1 && random.chance(6) ? parents[0].parents[0] : undefined;
    const files = reverted ? new Map(reverted.files) : mergeFiles(random, parents);
    const changes = reverted || (parents.length > 1 && random.chance(80)) ? 0 : 1 + random.below(3);
    for (let made = 0; made < changes; made++) changeFiles(random, files);
    const time = EPOCH + 60 * (index >> 1) + (skew && random.chance(10) ? random.below(1200) - 600 : 0);
    const message = `${random.pick(["Fix", "Add", "Tidy"])} part ${index}\n\nBecause of reason ${random.below(5)}.\n`;
    commits.push({ branch, parents, files, time, message, author: random.pick(AUTHORS) });
    tips.set(branch, commits.at(-1));
  }
  return importCommits(commits, format);
}
