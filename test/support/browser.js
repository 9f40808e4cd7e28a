import { chromium } from "playwright-core";
import { requireProgram } from "./programs.js";

export function launchBrowser() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? requireProgram("chromium", "chromium"),
    args: ["--disable-gpu", "--disable-quic"],
  });
}
