// Installs the locked dependencies unless this lock file is already installed,
// so that `npm start` or `npm test` can be the only command on a fresh clone.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const STAMP = "node_modules/.headland-lock";
const lock = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");

if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== lock) {
  console.log("Installing dependencies…");
  // The options of an outer command, such as `npm install --global` or `npm pack --dry-run`, are inherited.
  const overrides = "--global=false --dry-run=false --include=dev --include=optional";
  execSync(`npm ci ${overrides} --no-audit --no-fund --loglevel=error`, { stdio: "inherit" });
  writeFileSync(STAMP, lock);
}
