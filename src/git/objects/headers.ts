// Commits and tags share a layout: "<name> SP <value> LF" headers, where a line that begins
// with a space continues the value before it, then an empty line and the message.
import { asBuffer, fromUtf8 } from "../bytes.ts";

export interface Header {
  readonly name: string;
  readonly value: string;
}

export interface Signature {
  readonly name: string;
  readonly email: string;
  /** Seconds since 1970. */
  readonly time: number;
  /** As written, such as "+0530". */
  readonly zone: string;
}

/** Decodes by the declared encoding, else as UTF-8, else as Latin-1, which never fails. */
function decodeText(data: Uint8Array): string {
  const buffer = asBuffer(data);
  const text = fromUtf8(data);
  const declared = /^(?:.+\n)*?encoding (\S+)\n/.exec(text)?.[1];
  if (declared === undefined)
    return text.includes("\ufffd") && !buffer.includes("\ufffd") ? buffer.toString("latin1") : text;
  try {
    return new TextDecoder(declared).decode(data);
  } catch {
    return buffer.toString("latin1");
  }
}

export function parseHeaders(data: Uint8Array): { headers: Header[]; message: string } {
  const text = decodeText(data);
  const gap = text.indexOf("\n\n");
  const lines = (gap < 0 ? text.trimEnd() : text.slice(0, gap)).split(/\n(?! )/);
  const headers = lines.map((line) => {
    const [name] = line.split(" ", 1);
    return { name, value: line.slice(name.length + 1).replaceAll("\n ", "\n") };
  });
  return { headers, message: gap < 0 ? "" : text.slice(gap + 2) };
}

export function formatHeaders(headers: readonly Header[], message: string): string {
  return `${headers.map(({ name, value }) => `${name} ${value.replaceAll("\n", "\n ")}\n`).join("")}\n${message}`;
}

/** Never fails: old histories hold signatures without an address, a date or a zone. */
export function parseSignature(line: string): Signature {
  const open = line.indexOf("<");
  const close = line.indexOf(">", open);
  if (open < 0 || close < 0) return { name: line.trim(), email: "", time: 0, zone: "+0000" };
  const date = /^\s*(\d{1,12})(?!\d)\s*([+-]\d+)?/.exec(line.slice(line.lastIndexOf(">") + 1));
  return {
    name: line.slice(0, open).trim(),
    email: line.slice(open + 1, close),
    time: Number(date?.[1] ?? 0),
    zone: date?.[2] ?? "+0000",
  };
}

export function formatSignature({ name, email, time, zone }: Signature): string {
  const clean = (text: string): string => text.replace(/[<>\n\0]/g, "").trim();
  return `${clean(name)} <${clean(email)}> ${time} ${zone}`;
}
