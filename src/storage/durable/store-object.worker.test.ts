import { createExecutionContext, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { createServices } from "../services.ts";

const tablesOf = (name) =>
  runInDurableObject(env.OWNERS.getByName(name), (_, { storage }) =>
    storage.sql.exec("SELECT name FROM sqlite_master WHERE name = 'account'").toArray(),
  );

test("an object stores nothing until a call changes something", async () => {
  const { account } = createServices(env, createExecutionContext()).owner("Someone");
  expect(await account.find()).toBeUndefined();
  expect(await tablesOf("someone")).toEqual([]);
  const owner = await account.create("Someone", "user");
  expect(await account.find()).toEqual(owner);
  expect(await tablesOf("someone")).toHaveLength(1);
});
