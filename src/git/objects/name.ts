// Git's file names are bytes. Here they are strings: valid UTF-8 as itself, and any other byte
// as the lone surrogate U+DC00 + byte. No valid text holds one, so the mapping loses nothing.
import { Buffer, isUtf8 } from "node:buffer";
import { concat, fromUtf8, utf8 } from "../bytes.ts";

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function decodeName(bytes: Uint8Array): string {
  const text = fromUtf8(bytes);
  if (!text.includes("\ufffd")) return text;
  let name = "";
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at];
    const sequence = bytes.subarray(at, at + (lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4));
    const valid = isUtf8(sequence);
    name += valid ? fromUtf8(sequence) : String.fromCharCode(ESCAPE_BASE + lead);
    at += valid ? sequence.length : 1;
  }
  return name;
}

export function encodeName(name: string): Uint8Array {
  if (name.isWellFormed()) return utf8(name);
  const pieces = name.split(ESCAPED_BYTE);
  return concat(pieces.map((piece, i) => (i % 2 ? Uint8Array.of(piece.charCodeAt(0) - ESCAPE_BASE) : utf8(piece))));
}

/** Git's order, by bytes. JavaScript's own order differs beyond U+D7FF. */
export function compareNames(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  if (a.charCodeAt(at) >= 0xd800 || b.charCodeAt(at) >= 0xd800) return Buffer.compare(encodeName(a), encodeName(b));
  return at < a.length && at < b.length ? a.charCodeAt(at) - b.charCodeAt(at) : a.length - b.length;
}

/** For display: bytes that are not UTF-8 are read as Latin-1. */
export function readableName(name: string): string {
  return name.replace(/[\udc80-\udcff]/gu, (escaped) => String.fromCharCode(escaped.charCodeAt(0) - ESCAPE_BASE));
}
