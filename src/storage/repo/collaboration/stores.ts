import type { StoreContext } from "../../durable/database.ts";
import type { AutomationStores } from "../automation/stores.ts";
import type { CoreStores } from "../commit-point.ts";

export type CollaborationStores = Record<never, object>;

export function createCollaborationStores(
  _context: StoreContext,
  _stores: CoreStores & AutomationStores,
): CollaborationStores {
  return {};
}
