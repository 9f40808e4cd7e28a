import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { GIT_ENV, scratchDirectory } from "../support/git.js";

const ROOT = join(import.meta.dirname, "../..");

export function startHeadland(args, { cwd = scratchDirectory(), env, installation = ROOT } = {}) {
  return spawn(process.execPath, [join(installation, "dist/cli/main.js"), ...args], {
    cwd,
    env: { ...GIT_ENV, ...env },
  });
}

/** Runs the built command, and returns `{status, stdout, stderr}`. */
export async function headland(args, options) {
  const child = startHeadland(args, options);
  child.stdin.end();
  const [[status], stdout, stderr] = await Promise.all([once(child, "close"), text(child.stdout), text(child.stderr)]);
  return { status, stdout, stderr };
}

/** What the command prints with --json. Throws if it fails. */
export async function headlandJson(args, options) {
  const { status, stdout, stderr } = await headland([...args, "--json"], options);
  if (status !== 0) throw new Error(`headland ${args.join(" ")}: ${stderr}`);
  return JSON.parse(stdout);
}
