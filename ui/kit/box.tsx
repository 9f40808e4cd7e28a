import type { ComponentProps, ReactNode } from "react";
import { classes } from "./classes.ts";

export function Box({ className, ...rest }: ComponentProps<"div">): ReactNode {
  return <div className={classes("min-w-0 rounded-lg border", className)} {...rest} />;
}

export function BoxHeader({ className, ...rest }: ComponentProps<"div">): ReactNode {
  return <div className={classes("box-header", className)} {...rest} />;
}

/** Of `BoxRow`s, inside a `Box`. */
export function BoxList({ className, ...rest }: ComponentProps<"ul">): ReactNode {
  return <ul className={classes("divide-y", className)} {...rest} />;
}

export function BoxRow({ className, ...rest }: ComponentProps<"li">): ReactNode {
  return <li className={classes("box-row", className)} {...rest} />;
}
