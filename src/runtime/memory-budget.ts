import { MiB } from "../git/limits.ts";
import { Refusal } from "./refusal.ts";
import { SECOND, sleep } from "./timing.ts";

const MAX_WAIT = 30 * SECOND;
const POLL_INTERVAL = 20;
/** The runtime may drop a request without running its `finally` blocks, so a lease that is not renewed lapses. */
const LEASE_TIME = 120 * SECOND;
/** The share that no single lease may take, so that small work goes on beside large. */
const RESERVED_SHARE = 0.25;

export interface Lease extends Disposable {
  /** Says that the work goes on. */
  renew(): void;
}

/** Shares some memory among an isolate's requests, by their own estimates. */
export class MemoryBudget {
  readonly #capacity: number;
  readonly #held = new Set<{ readonly bytes: number; expiry: number }>();

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  tryAcquire(estimate: number): Lease | undefined {
    const bytes = Math.min(estimate, this.#capacity * (1 - RESERVED_SHARE));
    let used = 0;
    for (const holding of this.#held) {
      if (holding.expiry < Date.now()) this.#held.delete(holding);
      else used += holding.bytes;
    }
    if (used + bytes > this.#capacity) return undefined;
    const holding = { bytes, expiry: Date.now() + LEASE_TIME };
    this.#held.add(holding);
    return {
      renew: () => {
        holding.expiry = Date.now() + LEASE_TIME;
      },
      [Symbol.dispose]: () => void this.#held.delete(holding),
    };
  }

  /** Waits its turn, then gives up with a 503. It polls, because a request cannot safely be woken by another. */
  async acquire(estimate: number, maxWait = MAX_WAIT): Promise<Lease> {
    for (let waited = 0; waited <= maxWait; waited += POLL_INTERVAL) {
      const lease = this.tryAcquire(estimate);
      if (lease) return lease;
      await sleep(POLL_INTERVAL);
    }
    throw new Refusal(503, "the server is busy with other large requests: try again in a moment", {
      retryAfterSeconds: 10,
    });
  }
}

/** For indexing, planning, repacking and other work in proportion to a repository. */
export const workMemory = new MemoryBudget(40 * MiB);

/** For bytes on their way to the bucket. Kept apart, so that slow uploads and work never wait for each other. */
export const uploadMemory = new MemoryBudget(24 * MiB);
