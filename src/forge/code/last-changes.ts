import { commitsInRange } from "../../git/graph/range.ts";
import type { ObjectId } from "../../git/hash.ts";
import { lastCommits } from "../../git/history/last-commits.ts";
import { pathHistory } from "../../git/history/path-history.ts";
import { MiB } from "../../git/limits.ts";
import { MODES } from "../../git/objects/tree.ts";
import { baseName, type PathEntry } from "../../git/trees/path.ts";
import { workMemory } from "../../runtime/memory-budget.ts";
import { clip, commitNumber, readCommits } from "../history/commits.ts";
import type { Revision } from "../history/revisions.ts";
import type { Repository } from "../repository.ts";
import { shownEntries } from "./folder.ts";

export interface Change {
  readonly id: ObjectId;
  readonly subject: string;
  readonly author: string;
  /** The committer's, in milliseconds. */
  readonly time: number;
}

/** A change is missing where it lies further back than one request may look. */
export interface LastChanges {
  readonly latest: Change | undefined;
  /** For a folder, one for each of the entries that are shown, in their order. */
  readonly entries: readonly (Change | undefined)[];
}

const WALK_MEMORY = 10 * MiB;
const MAX_TEXT_LENGTH = 200;
const SHORT_HISTORY = { commits: 200, packs: 5, bytes: MiB };

async function hasShortHistory(repository: Repository): Promise<boolean> {
  const { packs } = repository;
  const bytes = packs.reduce((sum, { size }) => sum + size, 0);
  return (
    packs.length <= SHORT_HISTORY.packs &&
    bytes <= SHORT_HISTORY.bytes &&
    (await repository.graph()).size <= SHORT_HISTORY.commits
  );
}

async function describeChanges(repository: Repository, ids: Iterable<ObjectId>): Promise<Change[]> {
  return (await readCommits(repository, ids)).map(({ id, message, author, committer }) => ({
    id,
    subject: clip(message.trimStart().split(/\r?\n/, 1)[0], MAX_TEXT_LENGTH),
    author: clip(author.name || author.email, MAX_TEXT_LENGTH),
    time: committer.time * 1000,
  }));
}

export async function findLastChanges(
  repository: Repository,
  { commit }: Revision,
  entry: PathEntry,
): Promise<LastChanges> {
  const graph = await repository.graph();
  const { packs } = graph;
  const tip = commitNumber(graph, commit);
  using _lease = await workMemory.acquire(WALK_MEMORY);
  const isFolder = entry.mode === MODES.tree;
  const shown = isFolder ? (await shownEntries(packs, entry)).shown : [];
  const [latest, byName] = await Promise.all([
    entry.path === ""
      ? tip
      : pathHistory(packs, graph, tip, entry.path, { limit: 1 }).then(({ commits }) => commits.at(0)),
    isFolder ? lastCommits(packs, graph, tip, entry.path) : undefined,
  ]);
  const ids = [latest, ...shown.map(({ path }) => byName?.get(baseName(path)))].map((found) =>
    found === undefined ? undefined : graph.id(found),
  );
  const changes = await describeChanges(repository, new Set(ids.filter((id) => id !== undefined)));
  const byId = new Map<ObjectId | undefined, Change>(changes.map((change) => [change.id, change]));
  const [first, ...rest] = ids.map((id) => byId.get(id));
  return { latest: first, entries: rest };
}

/** As much as a page can have without waiting: everything in a short history, and otherwise only the tip. */
export async function quickLastChanges(
  repository: Repository,
  revision: Revision,
  entry: PathEntry,
): Promise<LastChanges> {
  if (await hasShortHistory(repository)) return findLastChanges(repository, revision, entry);
  const [latest] = await describeChanges(repository, entry.path === "" ? [revision.commit] : []);
  return { latest, entries: [] };
}

export async function countCommits(repository: Repository, { commit }: Revision): Promise<number> {
  const graph = await repository.graph();
  return commitsInRange(graph, [], [commitNumber(graph, commit)]).length;
}
