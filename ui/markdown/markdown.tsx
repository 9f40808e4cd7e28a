import type { ReactNode } from "react";

export interface Autolink {
  /** Must have the global flag. It is tried on text outside links and code. */
  readonly pattern: RegExp;
  /** Undefined leaves the match as it is. */
  link(match: RegExpExecArray): { readonly href: string; readonly text?: string } | undefined;
}

export interface MarkdownOptions {
  /** A comment keeps its line breaks, is set smaller and has no anchors. The default is a document. */
  readonly kind?: "document" | "comment";
  /** Turns the relative address of a link or an image into one that works on this page. */
  readonly resolve?: (address: string, use: "link" | "image") => string;
  /** Such as `#12` and commit ids. */
  readonly autolinks?: readonly Autolink[];
}

/** Its syntax trees take about a hundred times as much memory. */
export const MAX_MARKDOWN_LENGTH = 256 * 1024;

/** GitHub's flavour, sanitized. What is too long or too tangled to parse shows as plain text. */
export async function renderMarkdown(text: string, options: MarkdownOptions = {}): Promise<ReactNode> {
  const content = text.length <= MAX_MARKDOWN_LENGTH && (await import("./convert.ts")).convert(text, options);
  if (!content) return <pre className="text-xs leading-5 whitespace-pre-wrap wrap-anywhere">{text}</pre>;
  return <div className={options.kind === "comment" ? "markdown" : "markdown sm:text-base"}>{content}</div>;
}
