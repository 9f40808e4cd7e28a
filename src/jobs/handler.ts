import { MINUTE, SECOND } from "../runtime/timing.ts";
import type { JobKind } from "../storage/durable/outbox.ts";
import type { Services } from "../storage/services.ts";

export interface Job<Payload> {
  readonly services: Services;
  /** The object whose outbox holds the job: a repository's id, or an owner's name. */
  readonly objectName: string;
  readonly payload: Payload;
  /** Counts from one, and from one again after each `Continuation`. */
  readonly attempt: number;
}

/** Asks for the job to run again, from this payload. */
export interface Continuation<Payload> {
  readonly payload: Payload;
  readonly delay: number;
}

export interface Handler {
  readonly type: string;
  /** After this long, the job is taken to have been killed, and runs again. */
  readonly timeLimit: number;
  /** The queue goes on to its next batch without waiting for this job. */
  readonly isDetached: boolean;
  run(job: Job<unknown>): Promise<unknown>;
}

/** A job may run twice or be killed at any point. One that throws is tried again, with backoff. */
export function handle<Payload>(
  { type }: JobKind<Payload>,
  run: (job: Job<Payload>) => Promise<Continuation<Payload> | undefined> | Promise<void>,
  timeLimit = MINUTE,
): Handler {
  return { type, timeLimit, isDetached: false, run: (job) => run(job as Job<Payload>) };
}

/** As long as the runtime lets work go on after its event has been answered. */
const DETACHED_TIME = 30 * SECOND;

/** For a short job that waits on someone else's server, which must hold up no other job. */
export function detached(handler: Handler): Handler {
  return { ...handler, timeLimit: DETACHED_TIME, isDetached: true };
}
