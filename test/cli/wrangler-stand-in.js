// Plays wrangler for an account that is a JSON file: `{isPaid, configs, secrets}`.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";

const { ACCOUNT_FILE, WRANGLER_OUTPUT_FILE_PATH } = process.env;
const account = JSON.parse(readFileSync(ACCOUNT_FILE, "utf8"));
const config = JSON.parse(readFileSync("wrangler.json", "utf8"));
const [command, subcommand, name] = process.argv.slice(2);

if (command === "deploy") {
  if (!account.isPaid) {
    console.error("CPU limits are not supported for the Free plan");
    process.exit(1);
  }
  account.configs.push(config);
  const targets = ["schedule: 17 4 * * *", `https://${config.name}.example.workers.dev`];
  appendFileSync(WRANGLER_OUTPUT_FILE_PATH, `${JSON.stringify({ type: "deploy", version: 1, targets })}\n`);
  console.log("Uploaded");
} else if (subcommand === "list") {
  console.log(JSON.stringify(Object.keys(account.secrets).map((name) => ({ name, type: "secret_text" }))));
} else {
  account.secrets[name] = readFileSync(0, "utf8");
}
writeFileSync(ACCOUNT_FILE, JSON.stringify(account));
