#!/usr/bin/env node
import { Command, Option } from "commander";
import { serve } from "./serve.ts";

const program = new Command("headland").description("A Git host that you deploy to your own Cloudflare account");

program
  .command("serve")
  .description("run Headland on this machine")
  .addOption(new Option("--port <port>", "the port on 127.0.0.1").env("PORT").default(8787).argParser(Number))
  .addOption(new Option("--data <folder>", "where repositories are kept").env("HEADLAND_DATA").default(".headland"))
  .action(serve);

await program.parseAsync();
