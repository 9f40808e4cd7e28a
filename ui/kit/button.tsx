import type { ComponentProps, ReactNode } from "react";
import { classes } from "./classes.ts";

const VARIANTS = { plain: "", primary: "button-primary", danger: "button-danger", quiet: "button-quiet" };

interface Look {
  readonly variant?: keyof typeof VARIANTS;
  readonly small?: boolean;
}

function lookOf(variant: Look["variant"] = "plain", small = false, className?: string): string {
  return classes("button", VARIANTS[variant], small && "button-small", className);
}

/** Submits its form, unless `type` says otherwise. */
export function Button({ variant, small, className, ...rest }: Look & ComponentProps<"button">): ReactNode {
  return <button type="submit" className={lookOf(variant, small, className)} {...rest} />;
}

export function ButtonLink({ variant, small, className, ...rest }: Look & ComponentProps<"a">): ReactNode {
  return <a className={lookOf(variant, small, className)} {...rest} />;
}
