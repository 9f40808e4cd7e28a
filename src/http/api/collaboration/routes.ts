import type { Api } from "../endpoint.ts";
import { backupApi } from "./backup.ts";
import { issuesApi } from "./issues.ts";
import { labelsApi } from "./labels.ts";
import { pullsApi } from "./pulls.ts";
import { reviewsApi } from "./reviews.ts";

export const collaborationApis: readonly Api[] = [issuesApi, labelsApi, pullsApi, reviewsApi, backupApi];
