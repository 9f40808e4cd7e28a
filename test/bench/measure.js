import { setTimeout as sleep } from "node:timers/promises";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The clock starts once a program has been started, because forking this large process is slow and no part of it. */
export async function timed(work) {
  const running = work();
  const start = performance.now();
  await running;
  return performance.now() - start;
}

/** Times `work`, and adds up the storage calls of the requests that the host logged meanwhile. */
export async function observed(host, work) {
  const first = host.logs?.length;
  const ms = await timed(work);
  // A streamed request is logged just after its last byte.
  await sleep(20);
  const requests = host.logs?.slice(first).filter(({ event }) => event === "request") ?? [];
  const failure = host.logs?.slice(first).find(({ level }) => level === "error");
  if (failure) throw new Error(`the server logged ${JSON.stringify(failure)}`);
  const sum = (name) => requests.reduce((total, request) => total + request[name], 0);
  return {
    ms,
    reads: sum("r2Reads"),
    writes: sum("r2Writes"),
    readRounds: sum("readRounds"),
    callRounds: sum("callRounds"),
  };
}

/** The median of each figure. */
export function medians(samples) {
  return Object.fromEntries(
    Object.keys(samples[0]).map((name) => [name, median(samples.map((sample) => sample[name]))]),
  );
}

/** Samples each host `runs` times, taking turns and rotating who goes first. Returns each host's medians. */
export async function takingTurns(hosts, runs, sample, beforeRound) {
  const samples = hosts.map(() => []);
  for (let round = 0; round < runs; round++) {
    await beforeRound?.(round);
    for (let turn = 0; turn < hosts.length; turn++) {
      const i = (turn + round) % hosts.length;
      samples[i].push(await sample(hosts[i], round));
    }
  }
  return samples.map(medians);
}

export const milliseconds = (ms) => `${ms < 10 ? ms.toFixed(1) : Math.round(ms).toLocaleString("en-US")} ms`;
export const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
export const ratio = (a, b) => `${(a / b).toFixed(2)}×`;

/** Begins a Markdown table, and returns the function that prints a row. */
export function table(title, columns) {
  const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n${title}\n`);
  row(...columns);
  console.log(`|${"---|".repeat(columns.length)}`);
  return row;
}
