import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const names = sqliteTable("names", {
  /** In lower case. */
  name: text("name").primaryKey(),
  repoId: text("repo_id").notNull(),
  /** The repository was renamed. The name leads to it until another takes the name. */
  isFormer: integer("is_former", { mode: "boolean" }).notNull().default(false),
});
