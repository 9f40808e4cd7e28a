import type { Handler } from "./handler.ts";
import { MAINTENANCE_HANDLERS } from "./maintenance.ts";

export const HANDLERS: readonly Handler[] = [...MAINTENANCE_HANDLERS];
