import type { StoreContext } from "../durable/database.ts";
import type { Outbox } from "../durable/outbox.ts";

export type SiteStores = {
  readonly outbox: Outbox;
};

export function createSiteStores(context: StoreContext): SiteStores {
  return { outbox: context.outbox };
}
