import { ACCOUNTS_HANDLERS } from "./accounts.ts";
import { AUTOMATION_HANDLERS } from "./automation.ts";
import { COLLABORATION_HANDLERS } from "./collaboration.ts";
import type { Handler } from "./handler.ts";
import { MAINTENANCE_HANDLERS } from "./maintenance.ts";
import { PUBLISHING_HANDLERS } from "./publishing.ts";
import { TRANSFER_HANDLERS } from "./transfer.ts";

export const HANDLERS: readonly Handler[] = [
  ...ACCOUNTS_HANDLERS,
  ...AUTOMATION_HANDLERS,
  ...TRANSFER_HANDLERS,
  ...COLLABORATION_HANDLERS,
  ...PUBLISHING_HANDLERS,
  ...MAINTENANCE_HANDLERS,
];
