import { createExecutionContext, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { createServices } from "../services.ts";

const tablesOf = (name) =>
  runInDurableObject(env.OWNERS.getByName(name), (_, { storage }) =>
    storage.sql.exec("SELECT name FROM sqlite_master WHERE name = 'names'").toArray(),
  );

test("an object stores nothing until a call changes something", async () => {
  const { names } = createServices(env, createExecutionContext()).owner("Someone");
  expect(await names.find("repo")).toBeUndefined();
  expect(await tablesOf("someone")).toEqual([]);
  const id = await names.reserve("Repo");
  expect(await names.find("repo")).toBe(id);
  expect(await tablesOf("someone")).toHaveLength(1);
});
