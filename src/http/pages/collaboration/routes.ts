import { Hono } from "hono";
import type { AppEnv } from "../../context.ts";

export const collaborationPages = new Hono<AppEnv>();
