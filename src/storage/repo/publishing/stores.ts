import type { StoreContext } from "../../durable/database.ts";
import type { AutomationStores } from "../automation/stores.ts";
import type { CoreStores } from "../commit-point.ts";

export type PublishingStores = Record<never, object>;

export function createPublishingStores(
  _context: StoreContext,
  _stores: CoreStores & AutomationStores,
): PublishingStores {
  return {};
}
