/**
 * Input that Git's rules or Headland's limits refuse. The message is written for the user, and git shows it.
 * A broken invariant is a plain `Error` instead, whose text never reaches a client.
 */
export class GitError extends Error {
  override readonly name: string = "GitError";
}

/** Input past one of the stated limits. */
export class LimitError extends GitError {
  override readonly name = "LimitError";
}

/** Quotes a client's text for a message, on one line and at a readable length. */
export function quote(text: string): string {
  const short = text.length > 200 ? `${text.slice(0, 200)}…` : text;
  return `'${JSON.stringify(short).slice(1, -1)}'`;
}
