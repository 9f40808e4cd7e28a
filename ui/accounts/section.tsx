import type { ReactNode } from "react";
import type { RefusedForm } from "../kit/form.tsx";

/** On a page with several forms, the one that was turned down. */
export type Refusals<Name extends string> = Partial<Record<Name, RefusedForm>>;

export function Section({
  title,
  hint,
  children,
}: {
  title: string;
  hint?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="mt-8 flex flex-col gap-3">
      <div>
        <h2 className="text-base font-semibold">{title}</h2>
        {hint && <p className="text-muted">{hint}</p>}
      </div>
      {children}
    </section>
  );
}

/** For a `Form` whose fields stand in a row, with its button last. */
export const FIELD_ROW = "flex flex-wrap items-end gap-3";

/** For a field that takes a name, which a phone must not correct. */
export const NAME_INPUT = { required: true, autoCapitalize: "none", autoComplete: "off", spellCheck: false } as const;
