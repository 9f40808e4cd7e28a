import { collectGarbage } from "../forge/maintenance/collect-garbage.ts";
import { compact } from "../forge/maintenance/compact.ts";
import { saveRecoveryCopy } from "../forge/maintenance/recovery-copy.ts";
import { requestSweeps, sweep } from "../forge/maintenance/sweep.ts";
import { MINUTE } from "../runtime/timing.ts";
import {
  COLLECT_AND_ERASE,
  COLLECT_GARBAGE,
  COMPACT,
  COMPACT_FULLY,
  SAVE_RECOVERY_COPY,
  SWEEP,
  SWEEP_ALL,
} from "../storage/repo/maintenance-jobs.ts";
import { type Handler, handle } from "./handler.ts";

/** As long as a queue consumer may run. */
const LONG = 15 * MINUTE;

export const MAINTENANCE_HANDLERS: readonly Handler[] = [
  handle(
    COMPACT,
    async ({ services, objectName, payload }) =>
      (await compact(services, objectName, "geometric")) ? { payload, delay: 0 } : undefined,
    LONG,
  ),
  handle(
    COMPACT_FULLY,
    async ({ services, objectName, payload }) =>
      (await compact(services, objectName, "full")) ? { payload, delay: 0 } : undefined,
    LONG,
  ),
  handle(COLLECT_GARBAGE, ({ services, objectName }) => collectGarbage(services, objectName), LONG),
  handle(
    COLLECT_AND_ERASE,
    async ({ services, objectName }) => {
      await collectGarbage(services, objectName);
      await sweep(services, objectName, { erase: true });
    },
    LONG,
  ),
  handle(
    SWEEP,
    async ({ services, objectName, payload }) => {
      const delay = await sweep(services, objectName);
      return delay === undefined ? undefined : { payload, delay };
    },
    LONG,
  ),
  handle(
    SWEEP_ALL,
    async ({ services, payload }) => {
      const after = await requestSweeps(services, payload.after);
      return after === undefined ? undefined : { payload: { after }, delay: 0 };
    },
    LONG,
  ),
  handle(SAVE_RECOVERY_COPY, ({ services, objectName }) => saveRecoveryCopy(services, objectName)),
];
