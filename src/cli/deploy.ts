import { randomBytes } from "node:crypto";
import { Command, InvalidArgumentError } from "commander";
import { Failure } from "./failure.ts";
import { action, type Invocation, type Result } from "./invocation.ts";
import { Wrangler } from "./wrangler.ts";

interface DeployOptions {
  readonly name: string;
  readonly dryRun?: boolean;
  readonly newAdminToken?: boolean;
}

const SECRET = "AUTH_ADMIN_TOKEN";

const NEEDS = `Headland needs a Cloudflare account with:
  - the Workers Paid plan ($5 a month), because the free plan allows 10 ms of CPU and a push takes more
  - R2 turned on, under "R2 Object Storage" in the dashboard
  - a sign-in: wrangler opens the browser, or reads CLOUDFLARE_API_TOKEN and CLOUDFLARE_ACCOUNT_ID
`;

/** It has to suit a Worker, a bucket and, with "-webhooks", a queue. */
function workerName(text: string): string {
  if (/^[a-z0-9][a-z0-9-]{1,52}[a-z0-9]$/.test(text)) return text;
  throw new InvalidArgumentError("Use 3 to 54 lowercase letters, digits and inner hyphens.");
}

/** Returns the token if this made one. One that exists is replaced only on request. */
async function ensureAdminToken(wrangler: Wrangler, isReplaced: boolean): Promise<string | undefined> {
  const unfinished = (step: string): Failure =>
    new Failure(`the Worker is deployed, but wrangler could not ${step}: see its message above, and deploy again`);
  if (!isReplaced) {
    const listing = await wrangler.read(["secret", "list", "--format", "json"]);
    if (listing === undefined) throw unfinished("list its secrets");
    // Not parsed, because wrangler may print notices around the list.
    if (listing.includes(`"${SECRET}"`)) return undefined;
  }
  const token = randomBytes(32).toString("hex");
  if (!(await wrangler.run(["secret", "put", SECRET], token))) throw unfinished("store the admin token");
  return token;
}

async function deploy(_: Invocation, { name, dryRun = false, newAdminToken = false }: DeployOptions): Promise<Result> {
  console.error(NEEDS);
  using wrangler = new Wrangler(name);
  if (!(await wrangler.run(["deploy", "--keep-vars", ...(dryRun ? ["--dry-run"] : [])])))
    throw new Failure(`wrangler could not deploy: see its message above, and check the account.\n${NEEDS}`);
  if (dryRun)
    return { data: { name, url: null, admin_token: null }, text: "The build is ready. Nothing was deployed." };

  const url = wrangler.deployedUrl();
  const token = await ensureAdminToken(wrangler, newAdminToken);
  const lines = [
    url ? `Headland is at ${url}` : `Headland is deployed. Give the Worker "${name}" a domain in the dashboard.`,
    token
      ? `Its admin token is shown only now, so keep it safe:\n\n  ${token}\n`
      : "Its admin token is unchanged. If it is lost, deploy with --new-admin-token.",
    `Sign in with it at ${url ?? ""}/auth to add people.`,
  ];
  return { data: { name, url: url ?? null, admin_token: token ?? null }, text: lines.join("\n") };
}

export const deployCommand = new Command("deploy")
  .description("deploy Headland to your Cloudflare account, or update it there")
  .option("--name <name>", "the name of the Worker and its bucket", workerName, "headland")
  .option("--new-admin-token", "replace the admin token")
  .option("--dry-run", "check the build, and change nothing")
  .action(action(deploy));
