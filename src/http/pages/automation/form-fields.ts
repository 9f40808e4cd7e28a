import { z } from "zod";

/** A checkbox sends its name only when it is ticked. */
export const Ticked = z
  .string()
  .optional()
  .transform((value) => value !== undefined);

/** Several items typed into one field. */
export function typedList(separator: RegExp): z.ZodType<string[]> {
  return z
    .string()
    .default("")
    .transform((text) => text.split(separator).flatMap((item) => item.trim() || []));
}
