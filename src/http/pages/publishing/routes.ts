import { Hono } from "hono";
import type { AppEnv } from "../../context.ts";

export const publishingPages = new Hono<AppEnv>();
