import { Hono } from "hono";
import type { AppEnv } from "../../context.ts";

export const accountsPages = new Hono<AppEnv>();
