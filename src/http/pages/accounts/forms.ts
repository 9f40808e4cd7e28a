import { z } from "zod";
import { isSameName } from "../../../forge/accounts/names.ts";

export const Name = z.string().trim().min(1, "is required");

/** What a `ConfirmForm` sends. */
export function confirmationOf(name: string): z.ZodType {
  return z.object({ confirm: Name.refine((typed) => isSameName(typed, name), `type ${name} to go ahead`) });
}
