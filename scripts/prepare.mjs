// Builds the package for `npm pack` and for an install from a Git URL, which runs no script but this one.
// `npm ci` runs it too, and then whatever installed, such as `npm start`, goes on to build.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

if (process.env.npm_command !== "ci") {
  // Standard output belongs to npm, whose `pack` prints the name of its file there.
  const options = { stdio: ["ignore", process.stderr, process.stderr] };
  if (!existsSync("node_modules/vite")) execSync("node scripts/install-once.mjs", options);
  execSync("npm run --silent --global=false build", options);
}
