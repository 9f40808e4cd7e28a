import { cpSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { startLocalServer } from "../../src/cli/local-server.ts";
import { scratchDirectory } from "../support/git.js";
import { Inspector } from "./inspector.js";

const BUILD = join(import.meta.dirname, "../../dist");

/** The build, with distant-storage.js as its entry. */
function withDistantStorage() {
  const copy = scratchDirectory();
  cpSync(BUILD, copy, { recursive: true });
  renameSync(join(copy, "worker/index.js"), join(copy, "worker/headland.js"));
  cpSync(join(import.meta.dirname, "distant-storage.js"), join(copy, "worker/index.js"));
  return copy;
}

/** The production build on workerd, with its log and its inspector. */
export class Headland {
  name = "Headland";
  logs = [];
  #options;
  #server;
  #inspector;

  /** `latency` adds that many milliseconds to every R2 and Durable Object call. */
  static async start({ latency } = {}) {
    const host = new Headland();
    host.#options = {
      workerDirectory: join(latency ? withDistantStorage() : BUILD, "worker"),
      port: 0,
      inspectorPort: 0,
      dataDirectory: scratchDirectory(),
      variables: { OPEN_ACCESS: "true", ...(latency && { LATENCY: `${latency}` }) },
      onLog: (line) => {
        const entry = line.startsWith("{") ? JSON.parse(line) : { level: "warn", event: line };
        host.logs.push(entry);
        if (entry.level === "error") console.error(line);
      },
    };
    await host.restart();
    return host;
  }

  /** Starts a new isolate on the same data, so that every cache is cold. */
  async restart() {
    await this.stop();
    rmSync(join(this.#options.dataDirectory, "cache"), { recursive: true, force: true });
    this.#server = await startLocalServer(this.#options);
    this.url = this.#server.url;
    this.#options.port = Number(new URL(this.url).port);
  }

  newUrl(name) {
    return `${this.url}/bench/${name}`;
  }

  async inspector() {
    this.#inspector ??= await Inspector.connect(
      new URL("/core:user:headland", await this.#server.runtime.getInspectorURL()),
    );
    return this.#inspector;
  }

  async stop() {
    this.#inspector?.close();
    this.#inspector = undefined;
    await this.#server?.runtime.dispose();
  }
}
