/** An error that the user can act on. Its message gives the cause and the next step, and is shown without a stack. */
export class Failure extends Error {}

/** Such as "ENOENT", for an error of the operating system. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}
