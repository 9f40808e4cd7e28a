// What a push would send, as the local git reckons it. Revisions are ids, with `^` before those the host has.
import { createInterface } from "node:readline";
import { Failure } from "../failure.ts";
import type { LocalGit } from "../local-git.ts";

export interface Weight {
  bytes: number;
  objects: number;
}

/** A commit with the objects that no earlier commit of the list has. `bytes` is what they take on disk. */
export interface WeighedCommit extends Weight {
  readonly id: string;
  readonly parents: readonly string[];
  inflatedBytes: number;
  largestFile: { readonly path: string; readonly size: number } | undefined;
}

const OBJECT_FORMAT = "%(objectname) %(objecttype) %(objectsize:disk) %(objectsize) %(rest)";
const PACK_COUNT_OFFSET = 8;

/** Parents come before their children, so every prefix of the list is a history of its own. */
export async function weighCommits(git: LocalGit, revisions: readonly string[]): Promise<WeighedCommit[]> {
  const walk = git.start(
    ["rev-list", "--stdin", "--objects", "--in-commit-order", "--topo-order", "--reverse", "--parents"],
    revisions,
  );
  const sizes = git.start(["cat-file", "--buffer", `--batch-check=${OBJECT_FORMAT}`]);
  walk.child.stdout.pipe(sizes.child.stdin);

  const commits: WeighedCommit[] = [];
  for await (const line of createInterface({ input: sizes.child.stdout })) {
    const [id, type, stored, inflated, ...rest] = line.split(" ");
    if (type === "commit") {
      const parents = rest.filter(Boolean);
      commits.push({ id, parents, bytes: 0, objects: 0, inflatedBytes: 0, largestFile: undefined });
    }
    const commit = commits.at(-1);
    if (!commit) continue;
    const size = Number(inflated);
    commit.objects++;
    commit.bytes += Number(stored);
    commit.inflatedBytes += size;
    if (type === "blob" && size > (commit.largestFile?.size ?? 0)) commit.largestFile = { path: rest.join(" "), size };
  }
  const failed = (await Promise.all([walk.ended, sizes.ended])).find(({ isOk }) => !isOk);
  if (failed) throw new Failure(`the history cannot be read; 'git fsck' may say more:\n${failed.stderr}`);
  return commits;
}

/** Builds the pack as `git push` would. Stops early, with a weight that is too low, once it passes `maxBytes`. */
export async function weighPack(git: LocalGit, revisions: readonly string[], maxBytes: number): Promise<Weight> {
  const { child, ended } = git.start(
    ["pack-objects", "--revs", "--thin", "--delta-base-offset", "--stdout", "-q"],
    revisions,
  );
  const weight = { bytes: 0, objects: 0 };
  for await (const chunk of child.stdout) {
    if (weight.bytes === 0) weight.objects = chunk.readUInt32BE(PACK_COUNT_OFFSET);
    weight.bytes += chunk.length;
    if (weight.bytes > maxBytes) break;
  }
  const { isOk, stderr } = await ended;
  if (!isOk && weight.bytes <= maxBytes) throw new Failure(`git pack-objects failed:\n${stderr}`);
  return weight;
}
