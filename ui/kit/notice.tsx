import type { ComponentProps, ReactNode } from "react";
import { classes } from "./classes.ts";
import { TONES, type Tone } from "./tone.ts";

export function Notice({ tone = "accent", className, ...rest }: { tone?: Tone } & ComponentProps<"div">): ReactNode {
  return (
    <div
      role={tone === "danger" ? "alert" : "status"}
      className={classes("rounded-md border px-3 py-2 wrap-anywhere", TONES[tone], className)}
      {...rest}
    />
  );
}
