import { Hono } from "hono";
import type { AppEnv } from "../../context.ts";

export const historyPages = new Hono<AppEnv>();
