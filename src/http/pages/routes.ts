import { Hono } from "hono";
import type { AppEnv } from "../context.ts";
import { accountsPages } from "./accounts/routes.ts";
import { automationPages } from "./automation/routes.ts";
import { codePages } from "./code/routes.ts";
import { collaborationPages } from "./collaboration/routes.ts";
import { historyPages } from "./history/routes.ts";
import { publishingPages } from "./publishing/routes.ts";
import { storagePages } from "./storage/routes.ts";
import { transferPages } from "./transfer/routes.ts";

/** Mounted at the root, after every other route. */
export const pages = new Hono<AppEnv>()
  .route("/", accountsPages)
  .route("/", automationPages)
  .route("/", transferPages)
  .route("/", storagePages)
  .route("/", collaborationPages)
  .route("/", publishingPages)
  .route("/", historyPages)
  .route("/", codePages);
