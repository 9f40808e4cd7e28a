import assert from "node:assert/strict";
import { milliseconds, observed, ratio, table, takingTurns, timed } from "./measure.js";
import { clone, follower, push, pushAll, rawClone, settled } from "./operations.js";
import { startReplay } from "./replay.js";

const PUSHERS = 4;
const PUSHES_EACH = 25;
const MAX_SINGLE_PUSH = 90e6;

/** Pushes, clones and fetches with real git. `hosts` begins with Headland and C git. */
export async function transfers({ source, hosts, runs }) {
  const [headland, , ...others] = hosts;
  const columns = [
    "Workload",
    "Headland",
    "C git",
    "Ratio",
    "R2 reads",
    "R2 writes",
    ...others.map(({ name }) => name),
  ];
  const row = table(`Transfers: ${source.describe()}, medians of ${runs} or more`, columns);
  const report = (name, [ours, gits, ...rest]) => {
    const times = [ours, gits].map(({ ms }) => milliseconds(ms));
    row(name, ...times, ratio(ours.ms, gits.ms), ours.reads, ours.writes, ...rest.map(({ ms }) => ratio(ms, gits.ms)));
  };
  const compare = async (name, ...turns) => report(name, await takingTurns(hosts, ...turns));
  const quickRuns = 3 * runs;

  const copies = new Map(hosts.map((host) => [host, []]));
  const inSteps = Number(/size-pack: (\d+)/.exec(source.repo.git("count-objects", "-v"))[1]) * 1024 > MAX_SINGLE_PUSH;
  await compare(inSteps ? "First push, in steps" : "First push", runs, (host, round) => {
    const url = host.newUrl(`first${round}`);
    copies.get(host).push(url);
    return inSteps ? observed(host, () => pushAll(source, url)) : push(host, source, url);
  });
  const urlOf = (host) => copies.get(host)[0];
  const cloning =
    (...options) =>
    (host) =>
      clone(host, source, urlOf(host), ...options);

  await compare("Depth 1 clone, first", runs, (host, round) =>
    clone(host, source, copies.get(host)[round], "--depth=1"),
  );
  await compare("Depth 1 clone, repeated", quickRuns, cloning("--depth=1"));
  await compare("Bare clone", runs, cloning());
  const { tip } = source;
  await compare("The server's part of a clone", runs, (host) => rawClone(host, urlOf(host), tip));
  await compare("Blobless clone", runs, cloning("--filter=blob:none"));

  let pushed = 0;
  const pushUpTo = async (total) => {
    for (const commit of source.commit(total - pushed)) {
      for (const host of hosts) await source.repo.run("push", "-q", urlOf(host), `${commit}:refs/heads/main`);
    }
    pushed = total;
  };
  await pushUpTo(5);
  await compare("Bare clone after 5 small pushes", runs, cloning());

  await compare(
    "One-commit push",
    quickRuns,
    (host) => push(host, source, urlOf(host)),
    () => source.commit(),
  );
  pushed += quickRuns;

  const { origin, pathname } = new URL(urlOf(headland));
  const replay = await startReplay(origin);
  const recorder = await follower(source, replay.url + pathname);
  const followers = new Map([[replay, await follower(source, replay.url + pathname)]]);
  for (const host of hosts) followers.set(host, await follower(source, urlOf(host)));
  const fetching = async (host) => {
    const sample = await observed(host, () => followers.get(host).run("fetch", "-q"));
    assert.equal(followers.get(host).git("rev-parse", "origin/main"), source.tip);
    return sample;
  };
  const fetches = await takingTurns([...hosts, replay], 3 * quickRuns, fetching, async () => {
    await pushUpTo(pushed + 1);
    replay.forget();
    await recorder.run("fetch", "-q");
  });
  replay.stop();
  report("One-commit fetch", fetches.slice(0, -1));
  report("The same, replayed from memory instead of Headland", [fetches.at(-1), fetches[1]]);

  await pushUpTo(Math.max(200, pushed + 1));
  await settled(urlOf(headland));
  await compare(`Bare clone after ${pushed} small pushes`, runs, cloning());

  const branches = Array.from({ length: PUSHERS }, (_, i) => [`b${i}`, source.commit(PUSHES_EACH, `b${i}`)]);
  const rates = [];
  for (const host of hosts) {
    const pushing = async ([branch, commits]) => {
      for (const commit of commits) await source.repo.run("push", "-q", urlOf(host), `${commit}:refs/heads/${branch}`);
    };
    rates.push((PUSHERS * PUSHES_EACH * 1000) / (await timed(() => Promise.all(branches.map(pushing)))));
  }
  const perSecond = rates.map((rate, i) => `${hosts[i].name} ${rate.toFixed(1)}`).join(", ");
  console.log(`\nSmall pushes a second to one repository, from ${PUSHERS} clients: ${perSecond}`);
}
