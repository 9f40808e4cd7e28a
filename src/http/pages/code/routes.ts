import { Hono } from "hono";
import type { AppEnv } from "../../context.ts";

export const codePages = new Hono<AppEnv>();
