import type { StoreContext } from "../../durable/database.ts";
import type { AutomationStores } from "../automation/stores.ts";
import type { CoreStores } from "../commit-point.ts";

export type TransferStores = Record<never, object>;

export function createTransferStores(_context: StoreContext, _stores: CoreStores & AutomationStores): TransferStores {
  return {};
}
