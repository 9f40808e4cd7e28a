import { Git } from "../support/git.js";
import { milliseconds, table } from "./measure.js";
import { pushAll } from "./operations.js";

/** Where the Worker's own time goes. Lines are those of the bundle in dist/worker. */
export async function profile({ source, hosts: [host] }) {
  const inspector = await host.inspector();
  const url = host.newUrl("profiled");
  const cloning =
    (...options) =>
    () =>
      new Git().run("clone", "-q", "--bare", ...options, url, ".");
  const workloads = {
    "First push": () => pushAll(source, url),
    "Bare clone": cloning(),
    "Depth 1 clone": cloning("--depth=1"),
    "50 small pushes": async () => {
      for (const commit of source.commit(50)) await source.repo.run("push", "-q", url, `${commit}:refs/heads/main`);
    },
  };
  await pushAll(source, host.newUrl("warm-up"));
  for (const [name, work] of Object.entries(workloads)) {
    const functions = await inspector.profile(work);
    const row = table(name, ["Function", "Own time"]);
    for (const [label, ms] of functions.slice(0, 15)) row(label, milliseconds(ms));
  }
}
