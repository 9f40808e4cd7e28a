import { HOUR, SECOND } from "../runtime/timing.ts";
import type { JobMessage } from "../storage/env.ts";
import type { Services } from "../storage/services.ts";
import type { Continuation } from "./handler.ts";
import { HANDLERS } from "./handlers.ts";

const FIRST_BACKOFF = 2 * SECOND;
const MAX_BACKOFF = 6 * HOUR;

/** Runs the job that a message names. If this fails, the outbox sends the message again. */
export async function consume(services: Services, { objectClass, objectName, id, type }: JobMessage): Promise<void> {
  const { log, meter } = services;
  const handler = HANDLERS.find((candidate) => candidate.type === type);
  if (!handler) return log.warn("unknown job", { type });
  const outbox = services.outboxOf(objectClass, objectName);
  const claimed = await outbox.claim(id, handler.timeLimit);
  if (!claimed) return;

  let next: Continuation<unknown> | undefined;
  try {
    next = (await handler.run({ services, objectName, ...claimed })) as typeof next;
  } catch (error) {
    log.error("job failed", { type, objectName, attempt: claimed.attempt, error });
    return outbox.retry(id, Math.min(MAX_BACKOFF, FIRST_BACKOFF * 2 ** (claimed.attempt - 1)));
  }
  await (next ? outbox.resume(id, next.payload, next.delay) : outbox.finish(id));
  log.info("job", { type, objectName, ...meter.counts });
}
