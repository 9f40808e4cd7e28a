// A Worker entry for the benchmark: Headland, with each R2 and Durable Object call made `LATENCY` ms slower.
import headland from "./headland.js";

export { OwnerObject, RepoObject, SiteObject } from "./headland.js";

function distant(env) {
  const late = async (call) => {
    await scheduler.wait(Number(env.LATENCY));
    return call();
  };
  const lateMethods = (target, names) =>
    Object.fromEntries(names.map((name) => [name, (...args) => late(() => target[name](...args))]));
  const namespace = (real) => ({ getByName: (name) => lateMethods(real.getByName(name), ["call"]) });
  const BUCKET = {
    ...lateMethods(env.BUCKET, ["get", "head", "put", "delete", "list"]),
    createMultipartUpload: async (key) =>
      lateMethods(await late(() => env.BUCKET.createMultipartUpload(key)), ["uploadPart", "complete", "abort"]),
  };
  return { ...env, BUCKET, REPOS: namespace(env.REPOS), OWNERS: namespace(env.OWNERS), SITE: namespace(env.SITE) };
}

export default {
  fetch: (request, env, context) => headland.fetch(request, distant(env), context),
  queue: (batch, env, context) => headland.queue(batch, distant(env), context),
};
