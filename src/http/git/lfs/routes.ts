import { Hono } from "hono";
import type { AppEnv } from "../../context.ts";
import { lfsLocks } from "./locks.ts";
import { lfsError } from "./messages.ts";
import { lfsObjects } from "./objects.ts";

/** Mounted below `:owner/:repo/info/lfs`. */
export const lfs = new Hono<AppEnv>().route("/objects", lfsObjects).route("/locks", lfsLocks).onError(lfsError);
