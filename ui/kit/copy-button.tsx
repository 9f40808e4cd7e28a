import { Check, Copy } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button.tsx";

interface CopyButtonProps {
  readonly label: string;
  readonly text?: string;
  /** In place of `text`: an address whose answer is copied, and that answer's encoding. */
  readonly from?: string;
  readonly encoding?: string;
}

export function CopyButton({ label, text, from, encoding }: CopyButtonProps): ReactNode {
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
      data-encoding={encoding}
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
