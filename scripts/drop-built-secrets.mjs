// Cloudflare's Vite plugin copies .dev.vars into the build, which is packed and passed on. Nothing here reads the copy.
import { rmSync } from "node:fs";

rmSync("dist/worker/.dev.vars", { force: true });
