import { cloudflare } from "@cloudflare/vite-plugin";
import { defineConfig } from "vite";
import { browserAssets } from "./vite.assets.ts";

export default defineConfig({
  plugins: [browserAssets(), cloudflare({ viteEnvironment: { name: "worker" } })],
  server: { host: "127.0.0.1", port: 8787 },
  // The icons say "use client", which means nothing where React only writes HTML.
  build: { rolldownOptions: { checks: { moduleLevelDirective: false, bundlerTimings: false } } },
});
