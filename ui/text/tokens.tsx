import type { ReactNode } from "react";
import type { Token, TokenKind } from "./highlight.ts";

export function tokenClass(kind: TokenKind): string {
  return `t-${kind}`;
}

export function Tokens({ tokens }: { tokens: readonly Token[] }): ReactNode {
  return Array.from(tokens.entries(), ([position, { text, kind }]) =>
    kind === "plain" ? (
      text
    ) : (
      <span key={position} className={tokenClass(kind)}>
        {text}
      </span>
    ),
  );
}
