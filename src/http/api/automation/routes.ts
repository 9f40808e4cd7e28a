import type { Api } from "../endpoint.ts";

export const automationApis: readonly Api[] = [];
