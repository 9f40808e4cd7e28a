#!/usr/bin/env node
import { Command, Option } from "commander";
import { Failure } from "./failure.ts";
import { GLOBAL_OPTIONS } from "./invocation.ts";
import { pushCommand } from "./push/command.ts";
import { serve } from "./serve.ts";

const program = new Command("headland").description("A Git host that you deploy to your own Cloudflare account");

program
  .command("serve")
  .description("run Headland on this machine")
  .addOption(new Option("--port <port>", "the port on 127.0.0.1").env("PORT").default(8787).argParser(Number))
  .addOption(new Option("--data <folder>", "where repositories are kept").env("HEADLAND_DATA").default(".headland"))
  .action(serve);

for (const option of GLOBAL_OPTIONS) program.addOption(option);
program.addCommand(pushCommand);

await program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof Failure)) throw error;
  console.error(program.opts().json ? JSON.stringify({ error: error.message }) : `headland: ${error.message}`);
  process.exitCode = 1;
});
