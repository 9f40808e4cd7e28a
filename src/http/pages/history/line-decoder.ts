import { encodingOf } from "../../../../ui/text/decode-text.ts";

/** Reads any part of a file that git takes for text. Its lines stay the ones that git counts. */
export function lineDecoder(file: Uint8Array): (part: Uint8Array) => string {
  const decoder = new TextDecoder(encodingOf(file) === "utf-8" ? "utf-8" : "windows-1252");
  return (part) => decoder.decode(part).replaceAll("\r\n", "\n");
}
