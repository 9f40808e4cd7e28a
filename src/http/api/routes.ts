import { OpenAPIHono } from "@hono/zod-openapi";
import type { AppEnv } from "../context.ts";

/** Mounted at the root: `/api/…` and `/auth/api/…`. */
export const api = new OpenAPIHono<AppEnv>();

api.get("/api/health", (c) => c.json({ data: { status: "ok" } }));
