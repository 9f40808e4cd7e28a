import type { Api } from "../endpoint.ts";
import { forksApi } from "./forks.ts";
import { releasesApi } from "./releases.ts";
import { restoreApi } from "./restore.ts";
import { starsApi } from "./stars.ts";

export const publishingApis: readonly Api[] = [forksApi, starsApi, releasesApi, restoreApi];
