import { z } from "@hono/zod-openapi";

export const ObjectIdField = z
  .string()
  .toLowerCase()
  .regex(/^(?:[0-9a-f]{40}|[0-9a-f]{64})$/, "must be a full object id");

/** JSON can spell half of a surrogate pair, which no encoding can store. */
export const Text = z.string().refine((text) => text.isWellFormed(), "is not valid Unicode");

/** For what is shown on one line, by git too. */
export function line(maxLength: number): z.ZodString {
  return Text.trim()
    .max(maxLength, `must be at most ${maxLength} characters`)
    .refine((text) => !/\p{Cc}/u.test(text), "must not hold a line break or another control character");
}

export const StatusContext = line(255).min(1, "must not be empty");
