import { Hono } from "hono";
import type { AppEnv } from "../../context.ts";

export const automationPages = new Hono<AppEnv>();
