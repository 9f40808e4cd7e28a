import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseEnv } from "node:util";

const SETTINGS = ["AUTH_ADMIN_TOKEN", "OPEN_ACCESS", "ALLOW_PRIVATE_TARGETS", "LOG_LEVEL"];

/** The environment wins over .dev.vars. */
function readVariables(): Record<string, string> {
  const all = {
    ...(existsSync(".dev.vars") && parseEnv(readFileSync(".dev.vars", "utf8").trimStart())),
    ...process.env,
  };
  return Object.fromEntries(SETTINGS.flatMap((name) => (all[name]?.trim() ? [[name, all[name].trim()]] : [])));
}

export async function serve(options: { port: number; data: string }): Promise<void> {
  const variables = readVariables();
  if (!variables.AUTH_ADMIN_TOKEN) variables.OPEN_ACCESS ??= "true";
  const dataDirectory = resolve(options.data);
  // Loaded late: the runtime takes a second to import, which the other commands need not pay.
  const { startLocalServer } = await import("./local-server.ts");
  const { url } = await startLocalServer({
    workerDirectory: resolve(import.meta.dirname, "../worker"),
    port: options.port,
    dataDirectory,
    variables,
    onLog: console.log,
  });
  const access =
    variables.OPEN_ACCESS?.toLowerCase() === "true"
      ? "OPEN_ACCESS is on: anyone who can reach this port may push. Set AUTH_ADMIN_TOKEN to require tokens."
      : `Pushing needs a token: sign in at ${url}/auth with the admin token to make one.`;
  console.log(
    `Headland is serving ${url}, with its data in ${dataDirectory}\n${access}\n\n  git push ${url}/test/myrepo main\n`,
  );
}
