import type { Env, JobMessage } from "./env.ts";
import { DELIVER } from "./repo/automation/deliveries.ts";

/** A queue hands out its next batch only after the last, so deliveries share none with jobs that run for minutes. */
export function queueFor(env: Env, jobType: string): Queue<JobMessage> {
  return jobType === DELIVER.type ? env.WEBHOOKS : env.JOBS;
}
