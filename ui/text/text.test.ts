import { expect, test } from "vitest";
import { decodeText, splitLines } from "./decode-text.ts";
import { highlightLines } from "./highlight.ts";

const TEXT = "café au lait\nnaïve\n";

test.each([
  ["utf-8", Buffer.from(TEXT)],
  ["utf-8", Buffer.from(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`)],
  ["windows-1252", Buffer.from(TEXT, "latin1")],
  ["utf-16le", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["utf-16le", Buffer.from(TEXT, "utf16le")],
  ["utf-16be", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["utf-16be", Buffer.from(TEXT, "utf16le").swap16()],
])("reads %s", (encoding, bytes) => {
  expect(decodeText(bytes)).toMatchObject({ text: TEXT, encoding });
});

test.each(["89504e470d0a1a0a0000000d", "0000000000000000", "fffe000041000000", "0100020003000400"])(
  "%s is binary",
  (hex) => {
    expect(decodeText(Buffer.from(hex, "hex"))).toBeUndefined();
  },
);

test.each(["", "\n", "a", "/* a\n\n b */ let c = `\nd`;\n\n", "a\rb\n"])(
  "highlighting keeps the lines of %j",
  async (text) => {
    for (const path of ["a.js", "a.unknown", "constructor"]) {
      const lines = await highlightLines(text, path);
      expect(lines.map((tokens) => tokens.map(({ text }) => text).join(""))).toEqual(splitLines(text));
    }
  },
);

test.each([
  ["src/a.c", "/* a\nb */", "comment"],
  ["bin/run", "#!/usr/bin/env python3\nimport a", "keyword"],
  ["Dockerfile.dev", "\nFROM a", "keyword"],
  ["notes", "\nimport a", "plain"],
])("finds the language of %s", async (path, text, kind) => {
  expect((await highlightLines(text, path))[1][0].kind).toBe(kind);
});

test.each([
  ["a\rb\r", "a\nb\n", "CR"],
  ["a\r\nb\n", "a\nb\n", "CRLF"],
  ["a\rb\n", "a\rb\n", undefined],
])("reads the line ends of %j", (written, text, lineEnd) => {
  expect(decodeText(Buffer.from(written))).toMatchObject({ text, lineEnd });
});

test("a byte-order mark outweighs a stray byte", () => {
  expect(decodeText(Buffer.from("efbbbfc3a9ff", "hex")).text).toBe("é\ufffd");
});
