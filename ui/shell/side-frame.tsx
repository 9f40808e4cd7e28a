import type { ReactNode } from "react";
import type { Tab } from "../kit/tabs.tsx";

const LINK =
  "flex items-center gap-2 rounded-md px-2.5 py-1.5 whitespace-nowrap text-muted -outline-offset-2 hover:bg-subtle hover:text-ink aria-[current]:bg-inset aria-[current]:font-medium aria-[current]:text-ink";

/** Links at the side of the content or, on a phone, above it. */
export function SideFrame(props: { label: string; links: readonly Tab[]; children: ReactNode }): ReactNode {
  return (
    <div className="flex flex-col gap-x-10 gap-y-5 md:flex-row">
      <nav aria-label={props.label} className="flex shrink-0 flex-wrap gap-0.5 md:w-52 md:flex-col md:flex-nowrap">
        {props.links.map(({ label, href, icon: Icon, isCurrent }) => (
          <a key={href} href={href} aria-current={isCurrent ? "page" : undefined} className={LINK}>
            {Icon && <Icon className="max-md:hidden" />}
            {label}
          </a>
        ))}
      </nav>
      <div className="max-w-3xl min-w-0 flex-1">{props.children}</div>
    </div>
  );
}
