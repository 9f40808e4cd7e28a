import { Hono } from "hono";
import type { AppEnv } from "../../context.ts";

export const transferPages = new Hono<AppEnv>();
