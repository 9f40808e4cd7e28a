import * as fc from "fast-check";
import { expect, test } from "vitest";
import { decodeName } from "../src/git/objects/name.ts";
import { decodePath, repoUrl, withQuery } from "./urls.ts";

test("any name survives a browser's reading of its address", () => {
  const names = fc.oneof(fc.uint8Array().map(decodeName), fc.string({ unit: "grapheme" }));
  fc.assert(
    fc.property(names, (name) => {
      const path = `a${name.replaceAll("/", "")}`;
      const { pathname } = new URL(repoUrl({ owner: "o", name: "r" }, "blob", "fix/#1%", path), "http://host");
      expect(decodePath(pathname)).toBe(`/o/r/blob/fix/#1%/${path}`);
    }),
  );
});

test("a query leaves out what is empty", () => {
  expect(withQuery("/s", { q: "a+b &c", ref: undefined, path: "", page: 2 })).toBe("/s?q=a%2Bb%20%26c&page=2");
});
