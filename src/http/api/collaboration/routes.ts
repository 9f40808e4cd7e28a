import type { Api } from "../endpoint.ts";

export const collaborationApis: readonly Api[] = [];
