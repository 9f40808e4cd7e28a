// Writes a migration for each Durable Object class whose schema changed. Arguments go to drizzle-kit.
import { execFileSync } from "node:child_process";

for (const name of ["repo", "owner", "site"]) {
  const options = ["--dialect=sqlite", `--schema=./src/storage/${name}/**/*.schema.ts`, `--out=./migrations/${name}`];
  execFileSync("drizzle-kit", ["generate", ...options, ...process.argv.slice(2)], { stdio: "inherit" });
}
