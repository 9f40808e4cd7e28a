import type { z } from "zod";
import type { RefusedForm } from "../../../ui/kit/form.tsx";
import { Refusal } from "../../runtime/refusal.ts";
import type { AppContext } from "../context.ts";
import { failureOf } from "../errors.ts";
import { readBody, validate } from "../input.ts";

export type FormValues = RefusedForm["values"];

/** A name sent more than once gives a list. Browsers send line ends as CRLF, which is undone here. */
export async function readForm(c: AppContext): Promise<FormValues> {
  const type = c.req.header("content-type") ?? "application/x-www-form-urlencoded";
  if (!type.toLowerCase().startsWith("application/x-www-form-urlencoded"))
    throw new Refusal(415, "a form must be sent as application/x-www-form-urlencoded");
  const fields = new URLSearchParams(new TextDecoder().decode(await readBody(c.req.raw)));
  return Object.fromEntries(
    [...Map.groupBy(fields, ([name]) => name)].map(([name, entries]) => {
      const values = entries.map(([, value]) => value.replaceAll("\r\n", "\n"));
      return [name, values.length === 1 ? values[0] : values];
    }),
  );
}

export interface FormHandler<Schema extends z.ZodType> {
  readonly schema: Schema;
  /** Does the work, and gives the address to go to next, or a page to show at once. */
  act(values: z.output<Schema>): Promise<string | Response>;
  /** Renders the form's page again. Passed to `<Form refused>`, the argument restores what was typed. */
  refused(form: RefusedForm): Response | Promise<Response>;
}

/** Answers a posted form. Check access first: whatever `act` throws is shown above the form. */
export async function submitForm<Schema extends z.ZodType>(
  c: AppContext,
  handler: FormHandler<Schema>,
): Promise<Response> {
  const values = await readForm(c);
  try {
    const next = await handler.act(validate(handler.schema, values));
    return typeof next === "string" ? c.redirect(next, 303) : next;
  } catch (error) {
    const { status, message } = failureOf(c, error);
    const { body, headers } = await handler.refused({ values, message });
    return new Response(body, { status, headers });
  }
}
