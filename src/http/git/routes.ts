import { Hono } from "hono";
import type { AppEnv } from "../context.ts";
import { smartHttp } from "./smart-http.ts";

/** What Git clients and their relatives ask for. */
export const git = new Hono<AppEnv>().route("/:owner/:repo", smartHttp).route("/api/repos/:owner/:repo", smartHttp);
