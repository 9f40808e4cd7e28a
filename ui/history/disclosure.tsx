import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";

/** In a wrapping row, it takes a line of its own when opened. */
export function Disclosure({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <details className="group/disclosure min-w-0 open:basis-full">
      <summary className="flex w-fit items-center text-muted hover:text-accent">
        <ChevronRight className="size-3.5! group-open/disclosure:rotate-90" />
        {label}
      </summary>
      <div className="my-1.5 ml-1.5 border-l-2 pl-3">{children}</div>
    </details>
  );
}
