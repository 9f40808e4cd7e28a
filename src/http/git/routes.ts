import { Hono } from "hono";
import type { AppEnv } from "../context.ts";
import { goGet } from "./go-get.ts";
import { lfs } from "./lfs/routes.ts";
import { smartHttp } from "./smart-http.ts";

/** What Git clients and their relatives ask for. */
export const git = new Hono<AppEnv>()
  .use(goGet)
  .route("/:owner/:repo", smartHttp)
  .route("/api/repos/:owner/:repo", smartHttp)
  .route("/:owner/:repo/info/lfs", lfs);
