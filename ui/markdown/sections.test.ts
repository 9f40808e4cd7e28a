import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { expect, test } from "vitest";
import { parseSections, splitSections } from "./sections.ts";

const parse = (text) => unified().use(remarkParse).use(remarkGfm).parse(text);
const withoutPositions = (tree) =>
  JSON.parse(JSON.stringify(tree, (key, value) => (key === "position" ? undefined : value)));

test.each([
  "````\n```\n\nin code\n\n````",
  "<!--\n\nhidden\n\n-->",
  "1. a\n\n   b\n\n2. c",
  "    a\n\n    b",
  "a | b\n--|--\n1 | 2\n\n---",
])("sections parse as the whole text does, around %j", (block) => {
  const filler = "word ".repeat(1636);
  const text = `[Far] [^note] [none]\n\n${filler}\n\nShort\n\n${filler.slice(10)}\n\n${block}\n\n${filler}\n\nEnd\n\n[far]: /far\n[^note]: A note.`;
  const sections = splitSections(text.split("\n"));
  expect(sections.length).toBeGreaterThan(2);
  expect(withoutPositions(parseSections(sections, parse))).toEqual(withoutPositions(parse(text)));
});
