import type { ComponentProps, ReactNode } from "react";
import { classes } from "./classes.ts";

export function Box({ className, ...rest }: ComponentProps<"div">): ReactNode {
  return <div className={classes("min-w-0 rounded-lg border", className)} {...rest} />;
}

const HEADER =
  "flex min-h-11 flex-wrap items-center gap-x-3 gap-y-1 rounded-t-lg border-b bg-subtle px-4 py-1.5 last:rounded-b-lg last:border-b-0";

export function BoxHeader({ className, ...rest }: ComponentProps<"div">): ReactNode {
  return <div className={classes(HEADER, className)} {...rest} />;
}

/** Of `BoxRow`s, inside a `Box`. */
export function BoxList({ className, ...rest }: ComponentProps<"ul">): ReactNode {
  return <ul className={classes("divide-y", className)} {...rest} />;
}

export function BoxRow({ className, ...rest }: ComponentProps<"li">): ReactNode {
  return <li className={classes("flex items-center gap-3 px-4 py-2.5", className)} {...rest} />;
}
