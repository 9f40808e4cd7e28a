import type { ReactNode } from "react";
import type { Tab } from "./tabs.tsx";

const OPTION =
  "flex items-center rounded-md border border-transparent px-2.5 text-xs font-medium whitespace-nowrap text-muted hover:text-ink aria-[current]:border-line-strong aria-[current]:bg-canvas aria-[current]:text-ink";

/** Links to the same page in other forms. */
export function Switch({ label, options }: { label: string; options: readonly Tab[] }): ReactNode {
  return (
    <nav aria-label={label} className="flex h-7 shrink-0 rounded-md bg-inset">
      {options.map(({ label, href, isCurrent }) => (
        <a key={href} href={href} rel="nofollow" aria-current={isCurrent || undefined} className={OPTION}>
          {label}
        </a>
      ))}
    </nav>
  );
}
