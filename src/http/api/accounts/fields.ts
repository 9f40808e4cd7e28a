import { z } from "@hono/zod-openapi";

export const Permission = z.enum(["read", "write", "admin"]);

export const Role = z.enum(["member", "admin"]);

export function oneLine(maxLength: number): z.ZodString {
  return z
    .string()
    .trim()
    .max(maxLength, `may have at most ${maxLength} characters`)
    .refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text), "must be one line of text, without control characters");
}

export const Description = oneLine(350);
