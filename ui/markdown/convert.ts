// Large, so it is only ever imported dynamically.
import type { Nodes, Root } from "hast";
import { toJsxRuntime } from "hast-util-to-jsx-runtime";
import type { ReactNode } from "react";
import { Fragment, jsx, jsxs } from "react/jsx-runtime";
import rehypeRaw from "rehype-raw";
import rehypeSanitize, { defaultSchema } from "rehype-sanitize";
import rehypeSlug from "rehype-slug";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import remarkRehype from "remark-rehype";
import { unified } from "unified";
import { CodeBlock } from "./code-block.tsx";
import { addAutolinks, keepLineBreaks } from "./comment-text.ts";
import { addHeadingAnchors, decorate } from "./decorate.ts";
import { resolveLinks } from "./links.ts";
import type { MarkdownOptions } from "./markdown.tsx";
import { parseSections, splitSections } from "./sections.ts";
import { isTangled } from "./tangled.ts";

const MAX_DEPTH = 100;
const FRONT_MATTER = /^---[ \t]*\n([\w-]+:.*?\n)---[ \t]*(?:\n|$)/s;

const toSafeTree = unified()
  .use(remarkParse)
  .use(remarkGfm)
  // The sanitizer gives every id its prefix, the footnotes' too.
  .use(remarkRehype, { allowDangerousHtml: true, clobberPrefix: "" })
  .use(rehypeRaw)
  .use(rehypeSanitize, { ...defaultSchema, strip: ["script", "style"] })
  .freeze();

function parse(sections: readonly string[], keepsLineBreaks: boolean): Root | undefined {
  try {
    const syntax = parseSections(sections, (section) => toSafeTree.parse(section));
    if (keepsLineBreaks) keepLineBreaks(syntax);
    return toSafeTree.runSync(syntax);
  } catch (error) {
    // Elements nested so deeply that the stack ran out.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function isDeeperThan(node: Nodes, depth: number): boolean {
  return depth < 0 || ("children" in node && node.children.some((child) => isDeeperThan(child, depth - 1)));
}

/** Undefined where the text cannot be parsed within bounds. Every step after the sanitizer adds only our own markup. */
export function convert(text: string, { kind = "document", resolve, autolinks = [] }: MarkdownOptions): ReactNode {
  const isDocument = kind === "document";
  const source = isDocument ? text.replace(FRONT_MATTER, "````yaml\n$1````\n") : text;
  const sections = splitSections(source.split(/\r\n?|\n/));
  const tree = isTangled(sections) ? undefined : parse(sections, !isDocument);
  if (!tree || isDeeperThan(tree, MAX_DEPTH)) return undefined;
  resolveLinks(tree, resolve);
  for (const autolink of autolinks) addAutolinks(tree, autolink);
  decorate(tree);
  if (isDocument) {
    rehypeSlug()(tree);
    addHeadingAnchors(tree);
  }
  return toJsxRuntime(tree, {
    Fragment,
    jsx,
    jsxs,
    components: { pre: CodeBlock },
    passNode: true,
    tableCellAlignToStyle: false,
  });
}
