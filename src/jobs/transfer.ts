import type { Handler } from "./handler.ts";

export const TRANSFER_HANDLERS: readonly Handler[] = [];
