import { Runtime } from "../support/runtime.js";
import { milliseconds, observed, table } from "./measure.js";
import { clone, follower, push, pushAll } from "./operations.js";
import { getPage, pagePaths } from "./pages.js";

const LATENCY = 30;

/** Each workload on a new isolate and then on a warm one, with storage as far away as in production. */
export async function latency({ source }) {
  const host = await Runtime.start({ intercept: { LATENCY: `${LATENCY}` } });
  const url = host.newUrl("distant");
  await pushAll(source, url);
  const behind = await follower(source, url);

  const columns = [
    "Workload",
    "Cold",
    "Calls in a row",
    "R2 reads",
    "Rounds of reads",
    "R2 writes",
    "Warm",
    "Calls in a row",
  ];
  const row = table(`With ${LATENCY} ms added to every R2 and Durable Object call`, columns);
  const measure = async (name, work, prepare) => {
    await prepare?.();
    await host.restart();
    const cold = await work();
    await prepare?.();
    const warm = await work();
    row(
      name,
      milliseconds(cold.ms),
      cold.callRounds,
      cold.reads,
      cold.readRounds,
      cold.writes,
      milliseconds(warm.ms),
      warm.callRounds,
    );
  };
  const advance = () => {
    source.commit();
    return push(host, source, url);
  };
  await measure("Bare clone", () => clone(host, source, url));
  await measure("Depth 1 clone", () => clone(host, source, url, "--depth=1"));
  await measure("ls-remote", () => observed(host, () => behind.run("ls-remote")));
  await measure("One-commit push", advance);
  await measure("One-commit fetch", () => observed(host, () => behind.run("fetch", "-q")), advance);
  for (const { name, path } of pagePaths(source))
    await measure(`${name} page`, () => observed(host, () => getPage(url + path)));
  await host.stop();
}
