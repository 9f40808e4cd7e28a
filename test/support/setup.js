import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives the run one temporary folder, because test workers may be ended before they clean up. */
export default function setup() {
  const directory = mkdtempSync(join(tmpdir(), "headland-tests-"));
  process.env.HEADLAND_TEST_TMP = directory;
  return () => rmSync(directory, { recursive: true, force: true });
}
