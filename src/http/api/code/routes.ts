import type { Api } from "../endpoint.ts";

export const codeApis: readonly Api[] = [];
