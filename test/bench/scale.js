import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { Git } from "../support/git.js";
import { linesOf, pushBody, rawPack, serviceRequest, ZERO } from "../support/raw-git.js";
import { Runtime } from "../support/runtime.js";
import { megabytes, milliseconds, observed, ratio, table, takingTurns } from "./measure.js";
import { api, checkClone, clone, follower, push, pushAll, settled } from "./operations.js";
import { getPage, pagePaths } from "./pages.js";
import { Source } from "./source.js";

/** A millisecond's wait at each storage call lets the inspector in. Without it, a busy isolate answers it seldom. */
const startSampled = () => Runtime.start({ intercept: { LATENCY: "1" } });

const memoryColumn = (collect) => (collect ? "Peak held" : "Peak with garbage");

/** Prints a table of workloads, each run on a new isolate. */
function memoryTable(title, host, collect) {
  const row = table(title, ["Workload", "Time", "R2 reads", "R2 writes", memoryColumn(collect)]);
  return async (name, work) => {
    await host.restart();
    let sample;
    const peak = await (await host.inspector()).peakDuring(
      async () => {
        sample = await work();
      },
      { collect },
    );
    row(name, milliseconds(sample.ms), sample.reads, sample.writes, megabytes(peak));
  };
}

/** Large pushes, many refs and many clients. */
export async function load({ source, collect }) {
  const host = await startSampled();
  const measure = memoryTable("Load", host, collect);

  const noisy = Git.init();
  const noise = randomBytes(95e6);
  noisy.commit({ "noise.bin": noise });
  const noisyUrl = host.newUrl("noise");
  await measure("Push of one 95 MB file", () => observed(host, () => noisy.run("push", "-q", noisyUrl, "main")));
  noisy.commit({ "noise.bin": noise.fill(0, 1000, 2000) });
  await measure("Push of a change to it", () => observed(host, () => noisy.run("push", "-q", noisyUrl, "main")));
  await measure("Depth 1 clone of it", () =>
    clone(host, { tip: noisy.git("rev-parse", "main") }, noisyUrl, "--depth=1"),
  );

  const url = host.newUrl("load");
  await measure("First push", () => observed(host, () => pushAll(source, url)));
  const branches = Array.from({ length: 8 }, (_, i) => [`load${i}`, source.commit(10, `load${i}`)]);
  const clones = Array.from({ length: 32 }, () => new Git());
  const cloning = (repo, ...options) => repo.run("clone", "-q", "--bare", "--template=", ...options, url, ".");
  const pushing = async ([branch, commits]) => {
    for (const commit of commits) await source.repo.run("push", "-q", url, `${commit}:refs/heads/${branch}`);
  };
  // The first clients run while the last are being started, so here the clock starts before any.
  const together = (start) => observed(host, () => Promise.resolve().then(() => Promise.all(start())));
  await measure("32 clones at once beside 8 pushers", () =>
    together(() => [...clones.map((repo) => cloning(repo)), ...branches.map(pushing)]),
  );
  for (const repo of clones) await checkClone(repo, source);
  const shallowClones = Array.from({ length: 32 }, () => new Git());
  await measure("32 depth 1 clones at once", () =>
    together(() => shallowClones.map((repo) => cloning(repo, "--depth=1"))),
  );
  for (const repo of shallowClones) await checkClone(repo, source);

  const tagged = Git.init();
  const tip = tagged.commit({ file: "content" });
  const refs = Array.from({ length: 50_000 }, (_, i) => [ZERO, tip, `refs/tags/v${String(i).padStart(5, "0")}`]);
  const taggedUrl = host.newUrl("refs");
  await tagged.run("push", "-q", taggedUrl, "main");
  // Git's client matches each ref of a push against all the others, which for this many takes it minutes.
  const request = serviceRequest(taggedUrl, "git-receive-pack", pushBody(refs, rawPack([])));
  await measure("Push of 50,000 refs, as a raw request", () =>
    observed(host, async () => {
      const report = await linesOf(await fetch(request));
      assert.equal(report.filter((line) => line.startsWith("ok ")).length, refs.length);
    }),
  );
  await measure("Listing of them", () =>
    observed(host, async () =>
      assert.equal((await tagged.run("ls-remote", "--tags", taggedUrl)).split("\n").length, refs.length),
    ),
  );
  await measure("Clone of them", () => clone(host, { tip }, taggedUrl));
  await host.stop();
}

/** A thousand small pushes. */
export async function age({ source, hosts: [host, cGit], runs, collect }) {
  const urls = new Map([host, cGit].map((each) => [each, each.newUrl("aged")]));
  for (const url of urls.values()) await pushAll(source, url);
  await host.restart();
  const commits = source.commit(1000);
  const pushAllTo = async (url) => {
    for (const commit of commits) await source.repo.run("push", "-q", url, `${commit}:refs/heads/main`);
  };
  const [peak] = await Promise.all([
    (await host.inspector()).peakDuring(() => pushAllTo(urls.get(host)), { collect }),
    pushAllTo(urls.get(cGit)),
  ]);
  const packs = await settled(urls.get(host));
  // C git gets the compaction that its own `gc --auto` would have made.
  await new Git(join(cGit.root, "aged")).run("repack", "-adq");
  const [ours, gits] = await takingTurns([host, cGit], runs, (each) => clone(each, source, urls.get(each)));
  const row = table("After 1,000 small pushes", [
    "Packs",
    memoryColumn(collect),
    "Bare clone",
    "C git, repacked",
    "Ratio",
  ]);
  row(packs.length, megabytes(peak), milliseconds(ours.ms), milliseconds(gits.ms), ratio(ours.ms, gits.ms));
}

/** A repository about ten times the size, and what small operations cost on it. */
export async function size({ source: small, largePath, runs, collect }) {
  const large = largePath ? Source.from(largePath) : Source.generate(60_000);
  const host = await startSampled();
  const urls = new Map([
    [small, host.newUrl("small")],
    [large, host.newUrl("large")],
  ]);
  for (const [source, url] of urls) {
    const measure = memoryTable(`Size: ${source.describe()}`, host, collect);
    await measure("Push in steps", () =>
      observed(host, async () => {
        await pushAll(source, url);
        await settled(url);
      }),
    );
    await measure("Bare clone", () => clone(host, source, url));
    await measure("Depth 1 clone", () => clone(host, source, url, "--depth=1"));
    await measure("Five pages", () =>
      observed(host, async () => {
        for (const { path } of pagePaths(source)) await getPage(url + path);
      }),
    );
  }

  const followers = new Map();
  for (const [source, url] of urls) followers.set(source, await follower(source, url));
  const row = table("Small operations, warm", ["Workload", "Small", "Large", "Ratio"]);
  const compare = async (name, sample) => {
    const [onSmall, onLarge] = await takingTurns([small, large], 3 * runs, sample);
    row(name, milliseconds(onSmall.ms), milliseconds(onLarge.ms), ratio(onLarge.ms, onSmall.ms));
  };
  const advance = (source) => push(host, source, urls.get(source), source.commit()[0]);
  await compare("One-commit push", advance);
  await compare("One-commit fetch", async (source) => {
    await advance(source);
    return observed(host, () => followers.get(source).run("fetch", "-q"));
  });
  await compare("One commit by API", (source, round) => {
    const changes = [{ action: "write", path: source.file, content: `version ${round}\n` }];
    return observed(host, () => api(urls.get(source), "commits", { branch: "main", message: "By API", changes }));
  });
  await host.stop();
}
