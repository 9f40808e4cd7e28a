import { expect, test } from "vitest";
import { fuzz, fuzzTargets } from "../support/fuzz.js";

test.each(Object.entries(await fuzzTargets()))("a mutated %s gives a result or a typed error", async (_, target) => {
  expect(await fuzz(target, 600)).toBeGreaterThan(0);
});
