import type { Handler } from "./handler.ts";

export const COLLABORATION_HANDLERS: readonly Handler[] = [];
