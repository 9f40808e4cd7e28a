// A Worker entry that wraps the built Headland, so that tests can delay, hold or fail its storage calls and move its
// clock. The product itself has no hooks.
import headland, * as objects from "./headland.js";

/** With MANUAL_JOBS, a job runs only when a test delivers it. */
const withManualJobs = (Base) =>
  class extends Base {
    alarm() {
      return this.env.MANUAL_JOBS ? undefined : super.alarm();
    }
  };
export const OwnerObject = withManualJobs(objects.OwnerObject);
export const RepoObject = withManualJobs(objects.RepoObject);
export const SiteObject = withManualJobs(objects.SiteObject);

const realNow = Date.now;
let clockShift = 0;
Date.now = () => realNow() + clockShift;

/** `fail` is `{at, when: "before" | "after", isTransient}`; the first call whose label matches `hold` waits. */
let plan = {};
let calls = [];
let isHolding = false;

function fault(label, isTransient) {
  if (label.startsWith("r2")) return new Error(`injected fault (${isTransient ? 10001 : 10002})`);
  return Object.assign(new Error("injected fault"), { retryable: isTransient });
}

function intercepted(env) {
  const intercept = async (label, call) => {
    const place = calls.push(label) - 1;
    const failure = plan.fail?.at === place ? plan.fail : undefined;
    if (env.LATENCY) await scheduler.wait(Number(env.LATENCY));
    if (plan.hold && !isHolding && new RegExp(plan.hold).test(label)) {
      isHolding = true;
      while (isHolding) await scheduler.wait(10);
    }
    if (failure?.when === "before") throw fault(label, failure.isTransient);
    const result = await call();
    if (failure) throw fault(label, failure.isTransient);
    return result;
  };
  const r2 = (target, names) =>
    Object.fromEntries(
      names.map((name) => [
        name,
        (...args) => intercept(`r2.${name} ${typeof args[0] === "string" ? args[0] : ""}`, () => target[name](...args)),
      ]),
    );
  const namespace = (real) => ({
    getByName: (name) => ({
      call: (call) => intercept(`${call.store}.${call.method}`, () => real.getByName(name).call(call)),
    }),
  });
  const bucket = r2(env.BUCKET, ["get", "head", "put", "delete", "list", "createMultipartUpload"]);
  const BUCKET = {
    ...bucket,
    createMultipartUpload: async (key) =>
      r2(await bucket.createMultipartUpload(key), ["uploadPart", "complete", "abort"]),
  };
  return { ...env, BUCKET, REPOS: namespace(env.REPOS), OWNERS: namespace(env.OWNERS), SITE: namespace(env.SITE) };
}

const COMMANDS = {
  /** Returns the labels of the calls made under the plan before. */
  plan(next) {
    const made = calls;
    [plan, calls, isHolding] = [next, [], false];
    return made;
  },
  isHolding: () => isHolding,
  skip({ milliseconds }) {
    clockShift += milliseconds;
  },
  /** Delivers an object's due jobs of one type, each `times` times at once. Returns how many there were. */
  async deliver({ objectClass = "REPOS", id, type, times = 1 }, env, context) {
    const call = { id: crypto.randomUUID(), objectName: id, store: "outbox", method: "takeDue", args: [] };
    const due = (await env[objectClass].getByName(id).call(call)).result.filter((job) => job.type === type);
    const messages = due.flatMap((job) => Array(times).fill({ body: { objectClass, ...job } }));
    await headland.queue({ messages }, intercepted(env), context);
    return due.length;
  },
};

export default {
  async fetch(request, env, context) {
    const command = COMMANDS[/^\/__intercept\/(\w+)$/.exec(new URL(request.url).pathname)?.[1]];
    if (command) return Response.json((await command(await request.json(), env, context)) ?? null);
    return headland.fetch(request, intercepted(env), context);
  },
  queue: (batch, env, context) => headland.queue(batch, intercepted(env), context),
  scheduled: headland.scheduled,
};
