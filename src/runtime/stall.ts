import { uploadMemory, workMemory } from "./memory-budget.ts";
import { MINUTE, SECOND } from "./timing.ts";

const PATIENCE = MINUTE;
/** Well within the time that a request waits for memory, so that it outlasts the stalled clients who hold it. */
const PATIENCE_WHEN_SHORT = 10 * SECOND;

/** Waits for one read from a client or one write to it, and calls `onStall` if that takes too long. */
export async function unlessStalled<T>(transfer: Promise<T>, onStall: () => never): Promise<T> {
  const { promise: stalled, resolve } = Promise.withResolvers<void>();
  let waited = 0;
  const timer = setInterval(() => {
    waited += SECOND;
    if (waited >= (uploadMemory.isShort || workMemory.isShort ? PATIENCE_WHEN_SHORT : PATIENCE)) resolve();
  }, SECOND);
  try {
    return await Promise.race([transfer, stalled.then(onStall)]);
  } finally {
    clearInterval(timer);
  }
}
