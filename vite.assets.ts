// The browser's files are built first and carried inside the Worker, which serves them itself.
// So a deployment is one script, and a page never names a file of another version.
import { createHash } from "node:crypto";
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import tailwindcss from "@tailwindcss/vite";
import { build, type Plugin, type Rolldown } from "vite";

const MODULE = "virtual:assets";
const RESOLVED = `\0${MODULE}`;
const root = import.meta.dirname;

async function buildForBrowser(): Promise<Rolldown.RolldownOutput["output"]> {
  const result = await build({
    root,
    configFile: false,
    logLevel: "warn",
    plugins: [tailwindcss()],
    build: {
      write: false,
      modulePreload: false,
      assetsInlineLimit: 0,
      rolldownOptions: {
        checks: { bundlerTimings: false },
        input: { main: "ui/browser/main.ts", site: "ui/styles/site.css", icon: "ui/shell/icon.svg" },
      },
    },
  });
  return (result as Rolldown.RolldownOutput).output;
}

/** Provides the module that src/http/pages/assets.d.ts describes. */
export function browserAssets(): Plugin {
  return {
    name: "headland:assets",
    resolveId: (id) => (id === MODULE ? RESOLVED : undefined),
    async load(id) {
      if (id !== RESOLVED) return undefined;
      const version = createHash("sha256");
      for (const name of globSync(["{src,ui}/**/*.{ts,tsx,css,svg}", "package-lock.json"], { cwd: root }).sort()) {
        version.update(readFileSync(join(root, name)));
        if (name.startsWith("ui")) this.addWatchFile(join(root, name));
      }
      const files = Object.fromEntries(
        (await buildForBrowser()).map((file) => [
          `/${file.fileName}`,
          file.type === "chunk" ? file.code : Buffer.from(file.source).toString(),
        ]),
      );
      const find = (pattern: RegExp): string | undefined => Object.keys(files).find((path) => pattern.test(path));
      const links = { script: find(/\/main-.*\.js$/), stylesheet: find(/\.css$/), icon: find(/\.svg$/) };
      return Object.entries({ files, links, version: version.digest("hex").slice(0, 16) })
        .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
        .join("\n");
    },
  };
}
