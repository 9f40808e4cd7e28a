import type { StoreContext } from "../../durable/database.ts";
import type { AutomationStores } from "../automation/stores.ts";
import type { CoreStores } from "../commit-point.ts";
import { Assets } from "./assets.ts";
import { Forks } from "./forks.ts";
import { Releases } from "./releases.ts";
import { Stars } from "./stars.ts";

export type PublishingStores = {
  readonly forks: Forks;
  readonly stars: Stars;
  readonly releases: Releases;
  readonly assets: Assets;
};

export function createPublishingStores(context: StoreContext, stores: CoreStores & AutomationStores): PublishingStores {
  const assets = new Assets(context);
  return {
    forks: new Forks(context, stores),
    stars: new Stars(context, stores.events),
    releases: new Releases(context, stores, assets),
    assets,
  };
}
