import type { Api } from "../endpoint.ts";

export const accountsApis: readonly Api[] = [];
