#!/usr/bin/env node
// Runs on Node 20, which the local runtime and wrangler do not. There it hands over to the Node of the optional
// `node` package, so it imports nothing else before it has checked.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { join } from "node:path";

const OLDEST_NODE = "22.19.0";
const HANDED_OVER = "HEADLAND_HANDED_OVER";

function packagedNode(): string | undefined {
  const name = process.platform === "win32" ? "node.exe" : "node";
  const folders = createRequire(import.meta.url).resolve.paths("node") ?? [];
  return folders.map((folder) => join(folder, "node", "bin", name)).find(existsSync);
}

function handOver(node: string): void {
  const env = { ...process.env, [HANDED_OVER]: "true" };
  const child = spawn(node, process.argv.slice(1), { env, stdio: ["inherit", "inherit", "inherit", "ipc"] });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  child.on("exit", (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code));
}

const wasHandedOver = HANDED_OVER in process.env;
if (process.versions.node.localeCompare(OLDEST_NODE, "en", { numeric: true }) >= 0) {
  // The channel closes even if the first process is killed outright.
  if (wasHandedOver) process.once("disconnect", () => process.exit(1)).channel?.unref();
  const { run } = await import("./program.ts");
  await run();
} else {
  const node = wasHandedOver ? undefined : packagedNode();
  if (node) handOver(node);
  else {
    console.error(
      `headland: this is Node ${process.versions.node}, and ${OLDEST_NODE} or later is needed: upgrade Node, ` +
        "or install headland again with its optional dependencies and their install scripts",
    );
    process.exitCode = 1;
  }
}
