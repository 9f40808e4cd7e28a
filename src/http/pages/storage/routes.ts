import { Hono } from "hono";
import type { AppEnv } from "../../context.ts";

export const storagePages = new Hono<AppEnv>();
