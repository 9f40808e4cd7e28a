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
  #lastWaitAt = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** Whether a request is waiting for its turn. */
  get isShort(): boolean {
    return Date.now() - this.#lastWaitAt < SECOND;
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
      this.#lastWaitAt = Date.now();
      await sleep(POLL_INTERVAL);
    }
    throw new Refusal(503, "the server is busy with other large requests: try again in a moment", {
      retryAfterSeconds: 10,
    });
  }
}

// A request holds one lease while it waits for the next, so it takes them in this order, from budgets kept apart.
// Out of one budget, a few pushes could each take the first and then all wait for the second.

/** For bytes on their way from a client to the bucket. */
export const uploadMemory = new MemoryBudget(25 * MiB);

/** For indexing, planning, repacking and other work in proportion to a repository. */
export const workMemory = new MemoryBudget(40 * MiB);

/** For the packs that such work writes. */
export const rewriteMemory = new MemoryBudget(10 * MiB);

/** For the objects that a fetch builds again, once it is planned. */
export const rebuildMemory = new MemoryBudget(27 * MiB);
