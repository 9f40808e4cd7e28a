import { Hono } from "hono";
import type { AppEnv } from "../../context.ts";
import { showBlame } from "./blame.tsx";
import { showCommit } from "./commit.tsx";
import { showComparison, startComparison } from "./compare.tsx";
import { showLog } from "./log.tsx";
import { showBranches, showTags } from "./refs.tsx";

export const historyPages = new Hono<AppEnv>()
  .get("/:owner/:repo/commits", showLog)
  .get("/:owner/:repo/commits/:tail{.+}", showLog)
  .get("/:owner/:repo/commit/:tail{.+}", showCommit)
  .get("/:owner/:repo/compare", startComparison)
  .get("/:owner/:repo/compare/:tail{.+}", showComparison)
  .get("/:owner/:repo/blame/:tail{.+}", showBlame)
  .get("/:owner/:repo/branches", showBranches)
  .get("/:owner/:repo/tags", showTags);
