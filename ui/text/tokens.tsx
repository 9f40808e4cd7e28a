import { createElement, Fragment, type ReactNode } from "react";
import type { Token, TokenKind } from "./highlight.ts";

export function tokenClass(kind: TokenKind): string {
  return `t-${kind}`;
}

export function Tokens({ tokens }: { tokens: readonly Token[] }): ReactNode {
  const pieces = tokens.map(({ text, kind }) =>
    kind === "plain" ? text : createElement("span", { className: tokenClass(kind) }, text),
  );
  return createElement(Fragment, null, ...pieces);
}
