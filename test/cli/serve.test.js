import { once } from "node:events";
import { utimesSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratchDirectory } from "../support/git.js";
import { headland, startHeadland } from "./headland.js";

const PATIENCE = { timeout: 60_000, interval: 100 };

test("it reads .dev.vars, catches up on the daily work, and takes its runtime with it when told to stop", async () => {
  const [cwd, data] = [scratchDirectory(), scratchDirectory()];
  writeFileSync(join(cwd, ".dev.vars"), '\ufeffAUTH_ADMIN_TOKEN="from-the-file"\r\nLOG_LEVEL=error\r\n');
  writeFileSync(join(data, "last-scheduled-run"), "");
  utimesSync(join(data, "last-scheduled-run"), 0, 0);
  const env = { PORT: "0", HEADLAND_DATA: data, LOG_LEVEL: "info", AUTH_ADMIN_TOKEN: "" };
  const child = startHeadland(["serve", "--json"], { cwd, env });
  onTestFinished(() => child.kill());
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });

  await vi.waitFor(() => expect(output).toContain('"type":"sweep-all"'), PATIENCE);
  const { url, open_access } = JSON.parse(output.split("\n")[0]);
  expect(open_access).toBe(false);
  const advertise = (headers) => fetch(`${url}/test/repo/info/refs?service=git-receive-pack`, { headers });
  expect((await advertise({})).status).toBe(401);
  expect((await advertise({ authorization: "Bearer from-the-file" })).status).toBe(200);

  child.kill("SIGTERM");
  await once(child, "exit");
  await vi.waitFor(() => expect(fetch(url)).rejects.toThrow(), PATIENCE);
});

test("a port that is taken is named", async () => {
  const other = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => other.close());
  await once(other, "listening");
  const { port } = other.address();
  expect(await headland(["serve", "--port", `${port}`])).toMatchObject({
    status: 1,
    stderr: `headland: port ${port} is in use: choose another with --port or PORT\n`,
  });
});

test.each(["http", "70000", "80.5"])("PORT=%s is refused", async (PORT) => {
  const { status, stderr } = await headland(["serve"], { env: { PORT } });
  expect(status).toBe(1);
  expect(stderr).toContain(`'${PORT}' from env 'PORT' is invalid. Give a whole number from 0 to 65535`);
});
