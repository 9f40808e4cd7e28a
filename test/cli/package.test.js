import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { GIT_ENV, scratchDirectory } from "../support/git.js";

const ROOT = join(import.meta.dirname, "../..");

test("the package has the command, the Worker and the manual, and none of the builder's secrets", () => {
  const [cwd, manifest] = [scratchDirectory(), JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"))];
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  for (const folder of ["dist", "docs"]) cpSync(join(ROOT, folder), join(cwd, folder), { recursive: true });
  for (const file of [".dev.vars", "dist/worker/.dev.vars"])
    writeFileSync(join(cwd, file), "AUTH_ADMIN_TOKEN=secret\n");

  const listing = execFileSync("npm", ["pack", "--dry-run", "--json", "--offline"], { cwd, env: GIT_ENV });
  const paths = Object.values(JSON.parse(listing))[0].files.map(({ path }) => path);
  expect(paths).toEqual(expect.arrayContaining([manifest.bin.headland, "dist/worker/wrangler.json", "docs/lfs.md"]));
  expect(paths.filter((path) => path.includes(".dev.vars"))).toEqual([]);
});
