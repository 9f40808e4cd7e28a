import type { Api } from "../endpoint.ts";

export const transferApis: readonly Api[] = [];
