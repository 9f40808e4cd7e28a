import { Hono } from "hono";
import type { AppEnv } from "../../context.ts";
import { downloads } from "./downloads.ts";
import { editReleasePages } from "./edit-release.tsx";
import { forkPages } from "./forks.tsx";
import { releasePages } from "./releases.tsx";
import { starPages } from "./stars.tsx";

export const publishingPages = new Hono<AppEnv>()
  .route("/", starPages)
  .route("/", forkPages)
  .route("/", releasePages)
  .route("/", editReleasePages)
  .route("/", downloads);
