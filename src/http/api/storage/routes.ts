import type { Api } from "../endpoint.ts";

export const storageApis: readonly Api[] = [];
