import { expect, test } from "vitest";
import { geometricRuns, largestRuns, needsCompaction } from "./compaction-plan.ts";

const total = (packs, name) => packs.reduce((sum, pack) => sum + pack[name], 0);

test("ten thousand pushes leave few packs, and each object is copied few times", () => {
  const packs = [{ size: 10e6, objectCount: 32_000 }];
  let [most, copied] = [0, 0];
  for (let push = 0; push < 10_000; push++) {
    packs.push({ size: 4000, objectCount: 5 });
    if (needsCompaction(packs)) {
      for (const { start, end } of geometricRuns(packs).reverse()) {
        const run = packs.slice(start, end);
        packs.splice(start, end - start, { size: total(run, "size"), objectCount: total(run, "objectCount") });
        copied += total(run, "objectCount");
      }
    }
    most = Math.max(most, packs.length);
  }
  expect(most).toBeLessThanOrEqual(12);
  expect(copied / total(packs, "objectCount")).toBeLessThan(15);
});

test("no run outgrows what one merge can hold", () => {
  const packs = [150_000, 150_000, 40_000, 10].map((objectCount) => ({ size: 1e6, objectCount }));
  expect(largestRuns(packs)).toEqual([
    { start: 0, end: 1 },
    { start: 1, end: 4 },
  ]);
});
