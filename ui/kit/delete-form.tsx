import type { ReactNode } from "react";
import { Button } from "./button.tsx";

interface DeleteFormProps {
  readonly action: string;
  readonly label: string;
  /** What will be lost. */
  readonly children: ReactNode;
}

/** Takes two steps, without a script. */
export function DeleteForm({ action, label, children }: DeleteFormProps): ReactNode {
  return (
    <details className="mt-8 border-t pt-4">
      <summary className="button button-danger">{label}…</summary>
      <form method="post" action={action} className="mt-3 flex flex-wrap items-center gap-3">
        <p className="text-muted">{children}</p>
        <Button variant="danger">Yes, delete it</Button>
      </form>
    </details>
  );
}
