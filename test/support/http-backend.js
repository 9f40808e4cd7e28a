// C git's own server on loopback: `git http-backend`, run as a CGI program for each request.
//
//   node test/support/http-backend.js <folder>     serves the folder, prints its URL, and ends with its input
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pipeline } from "node:stream/promises";
import { GIT_ENV, scratchDirectory } from "./git.js";

/** `/[<owner>/]<name>`, and what is asked of that repository. */
const ROUTE = /^((?:\/\w[\w.-]*){1,2})\/(info\/refs|git-upload-pack|git-receive-pack)$/;

/** A repository's own configuration overrides these. */
const DEFAULTS = { "http.receivepack": "true", "uploadpack.allowFilter": "true" };

export class HttpBackend {
  /** Such as http://127.0.0.1:40123. */
  url;
  /** The folder of repositories. A URL's path is a path in it. */
  root;
  #child;
  #repoCount = 0;

  /** Starts it in a process of its own, so that the caller may block on git. */
  static async start(root = scratchDirectory()) {
    const backend = new HttpBackend();
    backend.root = root;
    backend.#child = spawn(process.execPath, [import.meta.filename, root], { stdio: ["pipe", "pipe", "inherit"] });
    backend.url = await new Promise((resolve, reject) => {
      backend.#child.once("exit", (code) => reject(new Error(`git http-backend's server exited with ${code}`)));
      createInterface({ input: backend.#child.stdout }).once("line", resolve);
    });
    return backend;
  }

  /** The URL of a repository that the first push will create. */
  newRepoUrl() {
    return `${this.url}/repo${++this.#repoCount}.git`;
  }

  /** Where the repository at `url` is kept. */
  directoryOf(url) {
    return join(this.root, new URL(url).pathname);
  }

  async stop() {
    if (this.#child.exitCode !== null) return;
    this.#child.stdin.end();
    await once(this.#child, "exit");
  }
}

function serve(root) {
  const env = { ...GIT_ENV, GIT_PROJECT_ROOT: root, GIT_HTTP_EXPORT_ALL: "1" };
  for (const [key, value] of Object.entries(DEFAULTS)) spawnSync("git", ["config", "--global", key, value], { env });

  const server = createServer({ keepAliveTimeout: 600_000, requestTimeout: 0 }, (request, response) => {
    const { pathname, search } = new URL(request.url, "http://localhost");
    const [, repository] = ROUTE.exec(pathname) ?? [];
    if (!repository) return response.writeHead(404).end();
    const directory = join(root, repository);
    if (request.url.endsWith("git-receive-pack") && !existsSync(directory))
      spawnSync("git", ["init", "-q", "--bare", "--template=", directory], { env });

    const child = spawn("git", ["http-backend"], {
      stdio: ["pipe", "pipe", "ignore"],
      env: {
        ...env,
        PATH_INFO: pathname,
        QUERY_STRING: search.slice(1),
        REQUEST_METHOD: request.method,
        CONTENT_TYPE: request.headers["content-type"],
        CONTENT_LENGTH: request.headers["content-length"],
        HTTP_CONTENT_ENCODING: request.headers["content-encoding"],
        GIT_PROTOCOL: request.headers["git-protocol"],
      },
    });
    // Git may answer without reading all of the request.
    child.stdin.on("error", () => request.resume());
    request.pipe(child.stdin);
    response.once("close", () => child.stdin.destroy());
    pipeline(child.stdout, (output) => cgiBody(output, response), response).catch(() => child.kill());
  });
  server.listen(0, "127.0.0.1", () => process.stdout.write(`http://127.0.0.1:${server.address().port}\n`));
  process.stdin.on("end", () => process.exit()).resume();
}

/** Moves the header of a CGI program's output to the response, and yields the rest. */
async function* cgiBody(output, response) {
  let head = Buffer.alloc(0);
  for await (const chunk of output) {
    if (response.headersSent) {
      yield chunk;
      continue;
    }
    head = Buffer.concat([head, chunk]);
    const end = head.indexOf("\r\n\r\n");
    if (end < 0) continue;
    const lines = head.toString("latin1", 0, end).split("\r\n");
    const { Status = "200", ...headers } = Object.fromEntries(lines.map((line) => line.split(/: (.*)/, 2)));
    response.writeHead(Number.parseInt(Status, 10), headers);
    yield head.subarray(end + 4);
  }
}

if (import.meta.main) serve(process.argv[2]);
