import type { Handler } from "./handler.ts";

export const AUTOMATION_HANDLERS: readonly Handler[] = [];
