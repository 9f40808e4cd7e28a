// What a remote says first: in version 2 its capabilities, and before that its refs as well.
import { GitError } from "../errors.ts";
import { HASHES, type HashAlgorithm, type ObjectId } from "../hash.ts";
import { checkLimit } from "../limits.ts";
import { AGENT, parseId, requestedFormat, splitWord } from "../protocol/capabilities.ts";
import { BRANCH_PREFIX, type RefUpdate, TAG_PREFIX } from "../refs.ts";
import { Answer, shallowRemote } from "./answer.ts";

/** Imports and mirrors carry branches and tags. Other refs, such as those of pull requests, are each host's own. */
export const MIRRORED_PREFIXES = [BRANCH_PREFIX, TAG_PREFIX];

export function isMirrored(name: string): boolean {
  return MIRRORED_PREFIXES.some((prefix) => name.startsWith(prefix));
}

export type IdsByName = ReadonlyMap<string, ObjectId>;

/** A remote's branches and tags. */
export class RemoteRefs {
  readonly ids = new Map<string, ObjectId>();
  /** The branch that HEAD names, where the remote says. */
  headName: string | undefined;
  #headId: ObjectId | undefined;

  add(name: string, id: ObjectId): void {
    if (name === "HEAD") this.#headId = id;
    if (isMirrored(name) && !name.endsWith("^{}")) checkLimit("refs", this.ids.set(name, id).size);
  }

  /** The default branch. Where it is not named, it is one that points where HEAD does. */
  get head(): string | undefined {
    const { ids, headName } = this;
    const candidates = headName ? [headName] : [`${BRANCH_PREFIX}main`, `${BRANCH_PREFIX}master`, ...ids.keys()];
    return candidates.find((name) => name.startsWith(BRANCH_PREFIX) && this.#headId && ids.get(name) === this.#headId);
  }
}

export interface Advertisement {
  /** Those of version 2's `fetch` command stand among the others. */
  readonly capabilities: ReadonlySet<string>;
  readonly hash: HashAlgorithm;
  /** Undefined in version 2, which lists refs on request. */
  readonly refs: RemoteRefs | undefined;
}

const HEAD_SYMREF = "symref=HEAD:";
const MAX_CAPABILITY_LINES = 100;

export async function readAdvertisement(chunks: AsyncIterable<Uint8Array>): Promise<Advertisement> {
  await using answer = new Answer(chunks);
  let line = await answer.line();
  if (line?.startsWith("# service=")) {
    await answer.line();
    line = await answer.line();
  }
  if (line === "version 2") {
    const words: string[] = [];
    for await (const entry of answer.lines())
      if (words.length < MAX_CAPABILITY_LINES) words.push(...entry.replace(/^fetch=/, "").split(" "));
    return { capabilities: new Set(words), hash: hashOf(words), refs: undefined };
  }
  if (line === "version 1") line = await answer.line();

  const words = line?.split("\0").at(1)?.split(" ") ?? [];
  const hash = hashOf(words);
  const refs = new RemoteRefs();
  refs.headName = words.find((word) => word.startsWith(HEAD_SYMREF))?.slice(HEAD_SYMREF.length);
  for (; line !== undefined; line = await answer.line()) {
    const [id, name] = splitWord(line.split("\0")[0]);
    if (id === "shallow") throw shallowRemote();
    refs.add(name, parseId(hash, id));
  }
  return { capabilities: new Set(words), hash, refs };
}

function hashOf(capabilities: readonly string[]): HashAlgorithm {
  return HASHES[requestedFormat(capabilities) ?? "sha1"];
}

/** Those of `wanted` that the remote offers, and the client's name if it gave its own. */
export function agreeOn({ capabilities }: Advertisement, wanted: readonly string[]): string[] {
  const hasAgent = [...capabilities].some((capability) => capability.startsWith("agent="));
  return [...wanted.filter((capability) => capabilities.has(capability)), ...(hasAgent ? [AGENT] : [])];
}

export function formatsDiffer(ours: HashAlgorithm, theirs: HashAlgorithm): GitError {
  return new GitError(`this repository uses ${ours.format} object ids, and the remote uses ${theirs.format}`);
}

/** What would make the branches and tags of `from` those of `to`. The default branch comes first, deletions last. */
export function differences(from: IdsByName, to: IdsByName, head: string | undefined): RefUpdate[] {
  return [...new Set([...(head && to.has(head) ? [head] : []), ...to.keys(), ...from.keys()])]
    .map((name) => ({ name, before: from.get(name) ?? null, after: to.get(name) ?? null }))
    .filter(({ before, after }) => before !== after);
}
