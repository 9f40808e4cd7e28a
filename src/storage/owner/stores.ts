import type { StoreContext } from "../durable/database.ts";
import type { Outbox } from "../durable/outbox.ts";
import { Names } from "./names.ts";

export type OwnerStores = {
  readonly outbox: Outbox;
  readonly names: Names;
};

export function createOwnerStores(context: StoreContext): OwnerStores {
  return { outbox: context.outbox, names: new Names(context) };
}
