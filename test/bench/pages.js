import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { scratchDirectory } from "../support/git.js";
import { medians, milliseconds, observed, ratio, table, timed } from "./measure.js";
import { pushAll } from "./operations.js";

const CGIT = "/usr/lib/cgit/cgit.cgi";
/** Enough for the engine to have compiled the page's code. */
const WARM_UP_RUNS = 200;
const WARM_RUNS = 31;

export function pagePaths({ file, tip }) {
  return [
    { name: "Overview", path: "", cgit: "/tree/" },
    { name: "Tree", path: `/tree/main/${dirname(file)}`, cgit: `/tree/${dirname(file)}` },
    { name: "File", path: `/blob/main/${file}`, cgit: `/tree/${file}` },
    { name: "Log", path: "/commits/main", cgit: "/log/" },
    { name: "Commit", path: `/commit/${tip}`, cgit: "/commit/" },
  ];
}

export async function getPage(url) {
  const response = await fetch(url);
  await response.arrayBuffer();
  assert.equal(response.status, 200, url);
}

/** Runs cgit as a web server would, but without the server's own time, and without highlighting. */
function cgitFor(source) {
  const config = join(scratchDirectory(), "cgitrc");
  writeFileSync(config, `repo.url=repo\nrepo.path=${source.repo.directory}\n`);
  return async (path) => {
    const env = { CGIT_CONFIG: config, PATH_INFO: `/repo${path}`, REQUEST_METHOD: "GET" };
    const { stdout } = await promisify(execFile)(CGIT, { env, maxBuffer: 1 << 28 });
    assert.doesNotMatch(stdout, /^Status: [45]/);
  };
}

export async function pages({ source, hosts: [host] }) {
  const url = host.newUrl("pages");
  await pushAll(source, url);
  const cgit = existsSync(CGIT) ? cgitFor(source) : undefined;
  const columns = ["Page", "Cold", "R2 reads", "Rounds of reads", "Warm", "R2 reads", "cgit", "Ratio"];
  const row = table(
    `Pages: once on a new isolate, then after ${WARM_UP_RUNS} more, medians of ${WARM_RUNS}${cgit ? "" : ". Install cgit to compare"}`,
    columns,
  );
  for (const page of pagePaths(source)) {
    await host.restart();
    const cold = await observed(host, () => getPage(url + page.path));
    for (let i = 0; i < WARM_UP_RUNS; i++) await getPage(url + page.path);
    const samples = [];
    for (let i = 0; i < WARM_RUNS; i++) {
      samples.push({
        ...(await observed(host, () => getPage(url + page.path))),
        cgit: await timed(() => cgit?.(page.cgit)),
      });
    }
    const warm = medians(samples);
    const compared = cgit ? [milliseconds(warm.cgit), ratio(warm.ms, warm.cgit)] : ["", ""];
    row(page.name, milliseconds(cold.ms), cold.reads, cold.readRounds, milliseconds(warm.ms), warm.reads, ...compared);
  }
}
