import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path of a program that a test needs. Where it is missing the test fails, and says how to get it. */
export function requireProgram(name, debianPackage) {
  const path = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
  if (!path) throw new Error(`this test needs ${name}; on Debian or Ubuntu: sudo apt-get install ${debianPackage}`);
  return path;
}
