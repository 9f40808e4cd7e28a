import type { StoreContext } from "../../durable/database.ts";
import type { AutomationStores } from "../automation/stores.ts";
import type { CoreStores } from "../commit-point.ts";
import { LfsLocks } from "./lfs-locks.ts";

export type TransferStores = {
  readonly lfsLocks: LfsLocks;
};

export function createTransferStores(context: StoreContext, stores: CoreStores & AutomationStores): TransferStores {
  return { lfsLocks: new LfsLocks(context, stores.info) };
}
