import { type ComponentProps, createContext, type ReactNode, use } from "react";
import { asSentence } from "../format.ts";
import { Notice } from "./notice.tsx";

/** A submission that was turned down. */
export interface RefusedForm {
  readonly values: Readonly<Record<string, string | readonly string[] | undefined>>;
  readonly message: string;
}

/** On a page with several forms, the one that was turned down. */
export type Refusals<Name extends string> = Partial<Record<Name, RefusedForm>>;

/** For a `Form` whose fields stand in a row, with its button last. */
export const FIELD_ROW = "flex flex-wrap items-end gap-3";

const Refused = createContext<RefusedForm | undefined>(undefined);

/** Posts, and stacks its children unless given a class. Its fields show what `refused` holds. */
export function Form({
  refused,
  children,
  ...rest
}: { refused?: RefusedForm | undefined } & ComponentProps<"form">): ReactNode {
  return (
    <form method="post" className="flex flex-col gap-4" {...rest}>
      {refused && (
        <Notice tone="danger" className="w-full">
          {asSentence(refused.message)}
        </Notice>
      )}
      <Refused value={refused}>{children}</Refused>
    </form>
  );
}

/** What the refused submission sent under `name`. Undefined where the form is shown for the first time. */
export function useSubmitted(name: string): readonly string[] | undefined {
  const refused = use(Refused);
  return refused && [refused.values[name] ?? []].flat();
}
