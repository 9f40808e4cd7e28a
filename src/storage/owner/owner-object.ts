import { StoreObject } from "../durable/store-object.ts";
import { createOwnerStores } from "./stores.ts";

/** One user or organization: the names of its repositories, and its tokens or its members and teams. */
export class OwnerObject extends StoreObject {
  protected readonly objectClass = "OWNERS";
  protected readonly migrations = import.meta.glob<string>("../../../migrations/owner/*.sql", {
    query: "?raw",
    import: "default",
    eager: true,
  });
  protected readonly createStores = createOwnerStores;
}
