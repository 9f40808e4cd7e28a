import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { WORKER_DIRECTORY } from "./built-worker.ts";
import { temporaryFolder } from "./temporary-folder.ts";

interface QueueEntry {
  readonly queue: string;
}

interface WorkerConfig {
  readonly main: string;
  readonly assets?: { readonly directory: string };
  readonly r2_buckets: readonly object[];
  readonly queues: { readonly producers: readonly QueueEntry[]; readonly consumers: readonly QueueEntry[] };
}

/** The built configuration, for a Worker, a bucket and queues that share a name. */
function configFor(name: string): object {
  const built: WorkerConfig = JSON.parse(readFileSync(join(WORKER_DIRECTORY, "wrangler.json"), "utf8"));
  const rename = (entry: QueueEntry): QueueEntry => ({ ...entry, queue: entry.queue.replace(/^.*-/, `${name}-`) });
  return {
    ...built,
    configPath: undefined,
    userConfigPath: undefined,
    name,
    topLevelName: name,
    main: resolve(WORKER_DIRECTORY, built.main),
    assets: built.assets && { ...built.assets, directory: resolve(WORKER_DIRECTORY, built.assets.directory) },
    r2_buckets: built.r2_buckets.map((bucket) => ({ ...bucket, bucket_name: name })),
    queues: { producers: built.queues.producers.map(rename), consumers: built.queues.consumers.map(rename) },
  };
}

/** The package's own wrangler, run in a temporary folder so that it writes nothing into the installation. */
export class Wrangler implements Disposable {
  readonly #folder = temporaryFolder(join(tmpdir(), "headland-deploy-"));
  readonly #records = join(this.#folder.path, "records.jsonl");

  constructor(workerName: string) {
    writeFileSync(join(this.#folder.path, "wrangler.json"), JSON.stringify(configFor(workerName)));
  }

  /** Shows its output, and lets it ask questions unless there is `input`. Returns whether it succeeded. */
  async run(args: readonly string[], input?: string): Promise<boolean> {
    const child = this.#start(args, input === undefined ? "inherit" : "pipe", process.stderr);
    child.stdin?.end(input);
    const [status] = await once(child, "close");
    return status === 0;
  }

  /** Its output, or undefined if it failed. */
  async read(args: readonly string[]): Promise<string | undefined> {
    const child = this.#start(args, "inherit", "pipe");
    const [output, [status]] = await Promise.all([child.stdout ? text(child.stdout) : "", once(child, "close")]);
    return status === 0 ? output : undefined;
  }

  /** Where the last deployment answers, from the record that wrangler keeps for scripts. */
  deployedUrl(): string | undefined {
    const lines = existsSync(this.#records) ? readFileSync(this.#records, "utf8").trim().split("\n") : [];
    const records: { type: string; targets?: string[] }[] = lines.map((line) => JSON.parse(line));
    return records.findLast(({ type }) => type === "deploy")?.targets?.find((target) => target.startsWith("https://"));
  }

  [Symbol.dispose](): void {
    this.#folder[Symbol.dispose]();
  }

  #start(
    args: readonly string[],
    stdin: "inherit" | "pipe",
    stdout: NodeJS.WriteStream | "pipe",
  ): ReturnType<typeof spawn> {
    const program = join(dirname(createRequire(import.meta.url).resolve("wrangler/package.json")), "bin/wrangler.js");
    return spawn(process.execPath, [program, ...args], {
      cwd: this.#folder.path,
      env: { ...process.env, WRANGLER_OUTPUT_FILE_PATH: this.#records },
      stdio: [stdin, stdout, "inherit"],
    });
  }
}
