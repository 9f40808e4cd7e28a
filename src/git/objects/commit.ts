import { asBuffer, utf8 } from "../bytes.ts";
import { GitError } from "../errors.ts";
import type { HashAlgorithm, ObjectId } from "../hash.ts";
import {
  formatHeaders,
  formatSignature,
  type Header,
  parseHeaders,
  parseSignature,
  type Signature,
} from "./headers.ts";

/** What a commit refers to, and when it was made: all that the graph needs. */
export interface CommitLinks {
  readonly tree: ObjectId;
  readonly parents: readonly ObjectId[];
  /** The committer's time, or zero where it cannot be read. */
  readonly time: number;
}

export interface Commit {
  readonly tree: ObjectId;
  readonly parents: readonly ObjectId[];
  readonly author: Signature;
  readonly committer: Signature;
  /** Every other header, such as gpgsig or change-id. */
  readonly extraHeaders: readonly Header[];
  readonly message: string;
}

const STANDARD_HEADERS = new Set(["tree", "parent", "author", "committer"]);

/** As in git, only the parent lines that directly follow the tree line count. */
export function parseCommitLinks(data: Uint8Array, hash: HashAlgorithm): CommitLinks {
  const text = asBuffer(data).toString("latin1");
  let at = 0;
  const readId = (prefix: string): ObjectId => {
    const start = at + prefix.length;
    const id = text.slice(start, start + hash.size * 2).toLowerCase();
    at = start + id.length + 1;
    if (!hash.isId(id) || text[at - 1] !== "\n") throw new GitError(`malformed ${prefix}line in a commit`);
    return id;
  };
  if (!text.startsWith("tree ")) throw new GitError("a commit does not begin with its tree");
  const tree = readId("tree ");
  const parents: ObjectId[] = [];
  while (text.startsWith("parent ", at)) parents.push(readId("parent "));
  const committer = text.indexOf("\ncommitter ", at - 1);
  const time = committer < 0 ? 0 : parseSignature(text.slice(committer, text.indexOf("\n", committer + 1))).time;
  return { tree, parents, time };
}

export function parseCommit(data: Uint8Array, hash: HashAlgorithm): Commit {
  const { tree, parents } = parseCommitLinks(data, hash);
  const { headers, message } = parseHeaders(data);
  const signature = (role: string): Signature => parseSignature(headers.find(({ name }) => name === role)?.value ?? "");
  const extraHeaders = headers.filter(({ name }) => !STANDARD_HEADERS.has(name));
  return { tree, parents, author: signature("author"), committer: signature("committer"), extraHeaders, message };
}

/** Writes UTF-8, so `extraHeaders` must not declare another encoding. */
export function encodeCommit({ tree, parents, author, committer, extraHeaders, message }: Commit): Uint8Array {
  const headers = [
    { name: "tree", value: tree },
    ...parents.map((value) => ({ name: "parent", value })),
    { name: "author", value: formatSignature(author) },
    { name: "committer", value: formatSignature(committer) },
    ...extraHeaders,
  ];
  return utf8(formatHeaders(headers, message));
}
