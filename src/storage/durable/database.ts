import type { DrizzleSqliteDODatabase } from "drizzle-orm/durable-sqlite";
import type { Outbox } from "./outbox.ts";

export type Database = DrizzleSqliteDODatabase;

/** What an object gives its stores. */
export interface StoreContext {
  readonly db: Database;
  /** A repository's id, or an owner's name in lower case. */
  readonly objectName: string;
  readonly outbox: Outbox;
  /** Runs `work`, and undoes its writes if `keep` says no. */
  tentatively<T>(work: () => T, keep: (result: T) => boolean): T;
  /** Deletes all of the object's storage, once this call has succeeded. */
  destroy(): void;
}
