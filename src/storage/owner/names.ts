import { and, eq } from "drizzle-orm";
import type { Database, StoreContext } from "../durable/database.ts";
import { newId } from "../keys.ts";
import type { Account } from "./account.ts";
import { names } from "./names.schema.ts";

/** Repositories' names and their ids. A name may be reserved for a repository that was never made. */
export class Names {
  readonly #db: Database;
  readonly #account: Account;

  constructor({ db }: StoreContext, account: Account) {
    this.#db = db;
    this.#account = account;
  }

  find(name: string): string | undefined {
    return this.#row(name)?.repoId;
  }

  /** Gives a free name to `repoId`, and returns the id that now has it. First pushes that race get the same one. */
  reserve(ownerId: string, name: string, repoId = newId()): string {
    this.#account.require(ownerId);
    const held = this.#row(name);
    if (held && !held.isFormer) return held.repoId;
    const row = { name: name.toLowerCase(), repoId, isFormer: false };
    this.#db.insert(names).values(row).onConflictDoUpdate({ target: names.name, set: row }).run();
    return repoId;
  }

  retire(name: string, repoId: string): void {
    this.#db
      .update(names)
      .set({ isFormer: true })
      .where(and(eq(names.name, name.toLowerCase()), eq(names.repoId, repoId)))
      .run();
  }

  /** Frees the present and former names of a repository. */
  release(repoId: string): void {
    this.#db.delete(names).where(eq(names.repoId, repoId)).run();
  }

  #row(name: string): typeof names.$inferSelect | undefined {
    return this.#db.select().from(names).where(eq(names.name, name.toLowerCase())).get();
  }
}
