import type { StoreContext } from "../../durable/database.ts";
import type { CoreStores } from "../commit-point.ts";

export type AutomationStores = Record<never, object>;

export function createAutomationStores(_context: StoreContext, _stores: CoreStores): AutomationStores {
  return {};
}
