import { Hono } from "hono";
import type { AppEnv } from "../context.ts";

/** Mounted at the root, after every other route. */
export const pages = new Hono<AppEnv>();
