import { mkdtempSync, rmSync } from "node:fs";

export interface TemporaryFolder extends Disposable {
  readonly path: string;
}

/** A new folder that only this user can read, whose name begins with `prefix`. It is removed on exit at the latest. */
export function temporaryFolder(prefix: string): TemporaryFolder {
  const path = mkdtempSync(prefix);
  const remove = (): void => {
    process.off("exit", remove);
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  };
  process.on("exit", remove);
  return { path, [Symbol.dispose]: remove };
}
