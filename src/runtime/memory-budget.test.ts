import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { MemoryBudget } from "./memory-budget.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test("small work goes on beside the largest, and large work waits its turn", async () => {
  const budget = new MemoryBudget(100);
  const first = await budget.acquire(1000);
  expect(budget.tryAcquire(20)).toBeDefined();
  expect(budget.tryAcquire(50)).toBeUndefined();
  const second = budget.acquire(50);
  first[Symbol.dispose]();
  await vi.advanceTimersByTimeAsync(100);
  await expect(second).resolves.toBeDefined();
});

test("work that cannot get its turn is told when to come back", async () => {
  const budget = new MemoryBudget(100);
  await budget.acquire(70);
  const refused = expect(budget.acquire(70)).rejects.toMatchObject({ status: 503, details: { retryAfterSeconds: 10 } });
  await vi.advanceTimersByTimeAsync(31_000);
  await refused;
});

test("a lease lapses unless it is renewed", () => {
  const budget = new MemoryBudget(100);
  const lease = budget.tryAcquire(70);
  vi.advanceTimersByTime(100_000);
  lease.renew();
  vi.advanceTimersByTime(100_000);
  expect(budget.tryAcquire(70)).toBeUndefined();
  vi.advanceTimersByTime(100_000);
  expect(budget.tryAcquire(70)).toBeDefined();
});
