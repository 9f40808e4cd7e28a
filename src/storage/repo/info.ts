import type { ObjectFormat } from "../../git/hash.ts";
import { BRANCH_PREFIX } from "../../git/refs.ts";
import { Refusal } from "../../runtime/refusal.ts";
import type { StoreContext } from "../durable/database.ts";
import { noteRecoveryChange } from "./maintenance-jobs.ts";
import { repository } from "./repository.schema.ts";

export type RepoInfo = typeof repository.$inferSelect;

export interface NewRepo {
  readonly owner: string;
  readonly name: string;
  readonly format: ObjectFormat;
  readonly isPrivate: boolean;
  readonly description?: string;
}

/** The repository's own row. */
export class Info {
  readonly #context: StoreContext;

  constructor(context: StoreContext) {
    this.#context = context;
  }

  find(): RepoInfo | undefined {
    return this.#context.db.select().from(repository).get();
  }

  require(): RepoInfo {
    const info = this.find();
    if (!info) throw new Refusal(404, "repository not found");
    return info;
  }

  create(repo: NewRepo): RepoInfo {
    const { db, objectName: id, outbox } = this.#context;
    if (this.find()) throw new Refusal(409, `the repository ${repo.owner}/${repo.name} exists already`);
    noteRecoveryChange(outbox);
    return db
      .insert(repository)
      .values({ ...repo, id, head: `${BRANCH_PREFIX}main`, createdAt: Date.now() })
      .returning()
      .get();
  }

  update(changes: Partial<Omit<RepoInfo, "id" | "format">>): void {
    this.#context.db.update(repository).set(changes).run();
    noteRecoveryChange(this.#context.outbox);
  }
}
