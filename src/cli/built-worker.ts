import { resolve } from "node:path";

/** The build puts the Worker, with its wrangler.json, beside the command. */
export const WORKER_DIRECTORY = resolve(import.meta.dirname, "../worker");
