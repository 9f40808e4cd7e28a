import type { ReactNode } from "react";

/** The page's one `h1`, with its actions at the right. */
export function PageHeading({ children, actions }: { children: ReactNode; actions?: ReactNode }): ReactNode {
  return (
    <div className="mb-4 flex min-h-8 flex-wrap items-center justify-between gap-3">
      <h1 className="min-w-0 text-xl font-semibold tracking-tight wrap-anywhere">{children}</h1>
      {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
    </div>
  );
}
