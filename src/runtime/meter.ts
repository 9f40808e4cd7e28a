export type CallKind = "r2Reads" | "r2Writes" | "objectCalls";

export interface Counts extends Record<CallKind, number> {
  /** The longest run of R2 reads of which each waited for the one before. */
  readRounds: number;
  /** The same among calls of every kind. */
  callRounds: number;
}

/** Counts a request's storage calls. Each takes tens of milliseconds in production, so counts predict its time. */
export class Meter {
  readonly counts: Counts = { r2Reads: 0, r2Writes: 0, objectCalls: 0, readRounds: 0, callRounds: 0 };

  async measure<T>(kind: CallKind, call: () => Promise<T>): Promise<T> {
    const { counts } = this;
    const { readRounds, callRounds } = counts;
    counts[kind]++;
    try {
      return await call();
    } finally {
      counts.callRounds = Math.max(counts.callRounds, callRounds + 1);
      if (kind === "r2Reads") counts.readRounds = Math.max(counts.readRounds, readRounds + 1);
    }
  }
}
