import assert from "node:assert/strict";
import { Git } from "../support/git.js";
import { milliseconds, observed, ratio, table, takingTurns, timed } from "./measure.js";
import { clone, push, pushAll, rawClone, settled } from "./operations.js";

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
  const compare = async (name, count, sample, beforeRound) => {
    const [ours, gits, ...rest] = await takingTurns(hosts, count, sample, beforeRound);
    const times = [ours, gits].map(({ ms }) => milliseconds(ms));
    row(name, ...times, ratio(ours.ms, gits.ms), ours.reads, ours.writes, ...rest.map(({ ms }) => ratio(ms, gits.ms)));
  };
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

  const clones = new Map(hosts.map((host) => [host, new Git()]));
  for (const [host, repo] of clones) await repo.run("clone", "-q", "--no-checkout", "--template=", urlOf(host), ".");
  const fetching = async (host) => {
    const sample = await observed(host, () => clones.get(host).run("fetch", "-q"));
    assert.equal(clones.get(host).git("rev-parse", "origin/main"), source.tip);
    return sample;
  };
  await compare("One-commit fetch", quickRuns, fetching, () => pushUpTo(pushed + 1));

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
