// Builds the package for `npm pack`, and for an install from a Git URL, which runs no script but this one.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const { npm_command, INIT_CWD, _PACOTE_NO_PREPARE_ } = process.env;
/** Whatever runs `npm ci`, such as `npm start`, goes on to build. */
const isCleanInstall = npm_command === "ci";
/** For a Git URL, npm first installs in its clone, and then runs this script again to pack it. */
const isInNpmClone = _PACOTE_NO_PREPARE_ !== undefined && INIT_CWD === process.cwd();

if (!isCleanInstall && !isInNpmClone) {
  // Standard output belongs to npm, whose `pack` prints the name of its file there.
  const options = { stdio: ["ignore", process.stderr, process.stderr] };
  if (!existsSync("node_modules/vite")) execSync("node scripts/install-once.mjs", options);
  execSync("npm run --silent --global=false build", options);
}
