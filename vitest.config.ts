import { cloudflareTest } from "@cloudflare/vitest-plugin";
import { defineConfig } from "vitest/config";
import { browserAssets } from "./vite.assets.ts";

const timeouts = { testTimeout: 180_000, hookTimeout: 180_000 };
const WORKER_TESTS = "**/*.worker.test.ts";

export default defineConfig({
  test: {
    globalSetup: "test/support/setup.js",
    maxWorkers: 2,
    projects: [
      { test: { name: "unit", include: ["{src,ui}/**/*.test.{ts,tsx}"], exclude: [WORKER_TESTS], ...timeouts } },
      {
        plugins: [
          browserAssets(),
          cloudflareTest({
            wrangler: { configPath: "./wrangler.jsonc" },
            miniflare: { bindings: { LOG_LEVEL: "error", OPEN_ACCESS: "true" } },
          }),
        ],
        test: { name: "worker", include: [`src/${WORKER_TESTS}`], ...timeouts },
      },
      { plugins: [browserAssets()], test: { name: "stories", include: ["test/**/*.test.js"], ...timeouts } },
    ],
  },
});
