import type { Handler } from "./handler.ts";

export const PUBLISHING_HANDLERS: readonly Handler[] = [];
