import { eq } from "drizzle-orm";
import type { Database, StoreContext } from "../durable/database.ts";
import { newId } from "../keys.ts";
import { names } from "./names.schema.ts";

/** Repositories' names and their ids. A name may be reserved for a repository that was never made. */
export class Names {
  readonly #db: Database;

  constructor({ db }: StoreContext) {
    this.#db = db;
  }

  find(name: string): string | undefined {
    return this.#db.select().from(names).where(eq(names.name, name.toLowerCase())).get()?.repoId;
  }

  /** Gives first pushes that race to one name the same id. */
  reserve(name: string): string {
    return (
      this.find(name) ??
      this.#db.insert(names).values({ name: name.toLowerCase(), repoId: newId() }).returning().get().repoId
    );
  }
}
