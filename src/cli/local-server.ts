import { readdirSync } from "node:fs";
import { join } from "node:path";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { unstable_getMiniflareWorkerOptions } from "wrangler";

export interface LocalOptions {
  /** The folder of the built Worker. */
  readonly workerDirectory: string;
  /** Zero takes a free one. */
  readonly port: number;
  readonly dataDirectory: string;
  readonly variables: Readonly<Record<string, string>>;
  readonly inspectorPort?: number | undefined;
  readonly onLog: (line: string) => void;
}

export interface LocalServer {
  readonly url: string;
  readonly runtime: Miniflare;
}

const HOST = "127.0.0.1";

/** Runs the production build on workerd, with the bindings of its wrangler.json simulated on disk. */
export async function startLocalServer(options: LocalOptions): Promise<LocalServer> {
  const { workerDirectory, port, dataDirectory, variables, inspectorPort, onLog } = options;
  const { workerOptions, main = "" } = unstable_getMiniflareWorkerOptions(join(workerDirectory, "wrangler.json"));
  const { modulesRules: _, ...worker } = workerOptions;
  const others = readdirSync(workerDirectory, { recursive: true, encoding: "utf8" })
    .map((name) => join(workerDirectory, name))
    .filter((path) => /\.(js|wasm)$/.test(path) && path !== main);
  const runtime = new Miniflare(
    convertV4MiniflareOptions({
      host: HOST,
      port: 0,
      cf: false,
      inspectorPort,
      resourcePersistencePath: dataDirectory,
      handleStructuredLogs: ({ message }) => onLog(message),
      workers: [
        {
          ...worker,
          name: "headland",
          modulesRoot: workerDirectory,
          modules: [main, ...others].map((path) => ({
            type: path.endsWith(".js") ? "ESModule" : "CompiledWasm",
            path,
          })),
          bindings: variables,
          // Clients reach the Worker itself, as they do in production, and not through the simulator's proxy.
          unsafeDirectSockets: [{ host: HOST, port }],
        },
      ],
    }),
  );
  return { url: (await runtime.unsafeGetDirectURL()).origin, runtime };
}
