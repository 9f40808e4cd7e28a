import { sqliteTable, text } from "drizzle-orm/sqlite-core";

export const names = sqliteTable("names", {
  /** In lower case. */
  name: text("name").primaryKey(),
  repoId: text("repo_id").notNull(),
});
