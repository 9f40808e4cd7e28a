import type { Api } from "../endpoint.ts";

export const publishingApis: readonly Api[] = [];
