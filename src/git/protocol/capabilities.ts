import { GitError, quote } from "../errors.ts";
import { type HashAlgorithm, isObjectFormat, type ObjectFormat, type ObjectId } from "../hash.ts";

export const AGENT = "agent=headland";

export type Service = "git-upload-pack" | "git-receive-pack";
export type ProtocolVersion = 0 | 1 | 2;

/** The highest version that a Git-Protocol header offers. */
export function protocolVersion(header: string | undefined): ProtocolVersion {
  const offers = header?.split(":").map((offer) => offer.trim());
  return offers?.includes("version=2") ? 2 : offers?.includes("version=1") ? 1 : 0;
}

/** The format that a client named, if it did. */
export function requestedFormat(capabilities: Iterable<string>): ObjectFormat | undefined {
  const name = [...capabilities]
    .find((capability) => capability.startsWith("object-format="))
    ?.slice("object-format=".length);
  if (name === undefined || isObjectFormat(name)) return name;
  throw new GitError(`unknown object format ${quote(name)}`);
}

export function formatMismatch(ours: ObjectFormat, theirs: ObjectFormat): GitError {
  return new GitError(`this repository uses ${ours} object ids, and yours uses ${theirs}`);
}

export function checkFormat(hash: HashAlgorithm, capabilities: Iterable<string>): void {
  const theirs = requestedFormat(capabilities);
  if (theirs && theirs !== hash.format) throw formatMismatch(hash.format, theirs);
}

export function parseId(hash: HashAlgorithm, text: string): ObjectId {
  const id = text.toLowerCase();
  if (!hash.isId(id)) throw new GitError(`protocol error: ${quote(text)} is not a ${hash.format} object id`);
  return id;
}

/** Splits "name value" at its first space. */
export function splitWord(line: string): [name: string, value: string] {
  const space = line.indexOf(" ");
  return space < 0 ? [line, ""] : [line.slice(0, space), line.slice(space + 1)];
}
