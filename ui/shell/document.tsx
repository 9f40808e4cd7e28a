import type { ReactNode } from "react";
import { Avatar } from "../kit/avatar.tsx";
import { ButtonLink } from "../kit/button.tsx";

interface DocumentProps {
  readonly title: string;
  readonly head?: ReactNode;
  readonly links: { readonly script: string; readonly stylesheet: string; readonly icon: string };
  /** The name of who is signed in. */
  readonly account: string | null;
  readonly children: ReactNode;
}

export function Document({ title, head, links, account, children }: DocumentProps): ReactNode {
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title ? `${title} · Headland` : "Headland"}</title>
        <link rel="icon" href={links.icon} />
        <link rel="stylesheet" href={links.stylesheet} />
        <script type="module" src={links.script} />
        {head}
      </head>
      <body>
        <a href="#content" className="button absolute top-2 left-2 z-50 not-focus:-translate-y-16">
          Skip to content
        </a>
        <header className="border-b bg-subtle">
          <div className="page-width flex h-12 items-center justify-between gap-4">
            <a href="/" className="flex items-center gap-2 font-semibold tracking-tight">
              <img src={links.icon} alt="" width={22} height={22} fetchPriority="low" />
              Headland
            </a>
            {account === null ? (
              <ButtonLink href="/auth" rel="nofollow" small>
                Sign in
              </ButtonLink>
            ) : (
              <a href="/auth" className="quiet-link flex min-w-0 items-center gap-2">
                <Avatar name={account} />
                <span className="truncate">{account}</span>
              </a>
            )}
          </div>
        </header>
        <main>{children}</main>
      </body>
    </html>
  );
}
