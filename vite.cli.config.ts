import { defineConfig } from "vite";

/** The `headland` command: built for Node, which does not strip types under node_modules. */
export default defineConfig({
  publicDir: false,
  build: { ssr: "src/cli/main.ts", outDir: "dist/cli", assetsDir: "", target: "node20" },
  // What is not among the package's dependencies is bundled.
  ssr: { noExternal: true, external: ["commander", "miniflare", "wrangler"] },
});
