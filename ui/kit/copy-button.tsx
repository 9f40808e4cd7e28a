import { Check, Copy } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button.tsx";

/** Copies `text`, or else what the address `from` answers. */
export function CopyButton({ label, text, from }: { label: string; text?: string; from?: string }): ReactNode {
  return (
    <Button
      type="button"
      variant="quiet"
      small
      className="group/copy needs-script px-1.5"
      aria-label={label}
      title={label}
      data-island="copy"
      data-text={text}
      data-from={from}
    >
      <Copy className="group-data-copied/copy:hidden" />
      <Check className="hidden text-success group-data-copied/copy:block" />
    </Button>
  );
}

/** Commands or a secret, to be copied whole. */
export function CopyBlock({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <div className="flex items-start gap-2 rounded-md border bg-subtle p-1 pl-3 text-left text-ink">
      <pre className="min-w-0 flex-1 py-1 text-xs leading-5 whitespace-pre-wrap wrap-anywhere">{text}</pre>
      <CopyButton label={label} text={text} />
    </div>
  );
}
