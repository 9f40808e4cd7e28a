import { isUtf8 } from "node:buffer";
import { isBinary } from "../../src/git/diff/lines.ts";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

export interface DecodedText {
  /** Without a byte-order mark, and with CRLF as LF. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly hasCrlf: boolean;
}

const SAMPLE_SIZE = 1024;
const CONTROL_CHARACTER = /[^\t\n\f\r\P{Cc}]/u;

/** Without its mark, UTF-16 shows by the zero half of each Latin letter. */
function unmarkedUtf16(bytes: Uint8Array): Encoding | undefined {
  if (bytes.length % 2 === 1 || bytes.length < 8) return undefined;
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  return (["utf-16le", "utf-16be"] as const).find((encoding) => {
    const text = new TextDecoder(encoding).decode(sample);
    return !CONTROL_CHARACTER.test(text) && text.replace(/[^\s!-~]/g, "").length >= 0.7 * text.length;
  });
}

/** Undefined for a binary file. What is in no Unicode encoding is taken for Latin-1, as Windows extends it. */
export function encodingOf(bytes: Uint8Array): Encoding | undefined {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (isBinary(bytes)) return unmarkedUtf16(bytes);
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

/** Undefined for a binary file. */
export function decodeText(bytes: Uint8Array): DecodedText | undefined {
  const encoding = encodingOf(bytes);
  if (!encoding) return undefined;
  const decoded = new TextDecoder(encoding).decode(bytes);
  if (encoding.startsWith("utf-16") && decoded.includes("\0")) return undefined;
  const text = decoded.replaceAll("\r\n", "\n");
  return { text, encoding, hasCrlf: text.length < decoded.length };
}

/** As git counts them: a final newline ends the last line, and begins none. */
export function splitLines(text: string): string[] {
  const lines = text.split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}
