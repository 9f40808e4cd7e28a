import type { Handler } from "./handler.ts";

export const ACCOUNTS_HANDLERS: readonly Handler[] = [];
