import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";

/** For a row that wraps: the label keeps its place, and the content opens on a line below. */
export function Disclosure({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <details className="group/disclosure contents details-content:order-last details-content:min-w-0 details-content:basis-full not-open:details-content:hidden">
      <summary className="flex w-fit items-center text-muted hover:text-accent">
        <ChevronRight className="size-3.5! group-open/disclosure:rotate-90" />
        {label}
      </summary>
      <div className="my-1.5 ml-1.5 border-l-2 pl-3">{children}</div>
    </details>
  );
}
