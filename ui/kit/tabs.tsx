import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { classes } from "./classes.ts";

export interface Tab {
  readonly label: ReactNode;
  readonly href: string;
  readonly icon?: LucideIcon;
  readonly isCurrent: boolean;
}

const TAB =
  "flex items-center gap-1.5 border-b-2 border-transparent py-2 whitespace-nowrap text-muted -outline-offset-2 hover:text-ink aria-[current]:border-accent aria-[current]:font-medium aria-[current]:text-ink";

export function Tabs({
  label,
  tabs,
  className,
}: {
  label: string;
  tabs: readonly Tab[];
  className?: string;
}): ReactNode {
  return (
    <nav aria-label={label} className={classes("flex gap-4 overflow-x-auto sm:gap-6", className)}>
      {tabs.map(({ label, href, icon: Icon, isCurrent }) => (
        <a key={href} href={href} aria-current={isCurrent ? "page" : undefined} className={TAB}>
          {Icon && <Icon className="max-sm:hidden" />}
          {label}
        </a>
      ))}
    </nav>
  );
}
