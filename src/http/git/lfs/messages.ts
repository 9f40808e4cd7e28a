import { z } from "zod";

export const LockPath = z
  .string()
  .min(1)
  .max(4096)
  .refine((path) => path.isWellFormed() && !path.includes("\0"), "is not a valid path");
