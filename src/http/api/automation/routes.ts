import type { Api } from "../endpoint.ts";
import { createCommitApi } from "./commits.ts";
import { deliveriesApi } from "./deliveries.ts";
import { hooksApi } from "./hooks.ts";
import { protectionApi } from "./protection.ts";
import { changeRefsApi } from "./refs.ts";
import { statusesApi } from "./statuses.ts";

export const automationApis: readonly Api[] = [
  createCommitApi,
  changeRefsApi,
  protectionApi,
  statusesApi,
  hooksApi,
  deliveriesApi,
];
