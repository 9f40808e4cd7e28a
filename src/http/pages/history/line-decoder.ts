import { encodingOf } from "../../../../ui/text/decode-text.ts";

/** Reads any part of a file that git takes for text. A lone CR gets a sign, so that lines stay as git counts them. */
export function lineDecoder(file: Uint8Array): (part: Uint8Array) => string {
  const decoder = new TextDecoder(encodingOf(file) === "utf-8" ? "utf-8" : "windows-1252");
  return (part) => decoder.decode(part).replaceAll("\r\n", "\n").replaceAll("\r", "␍");
}
