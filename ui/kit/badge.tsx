import type { ComponentProps, ReactNode } from "react";
import { classes } from "./classes.ts";
import { TONES, type Tone } from "./tone.ts";

const BADGE = "inline-flex shrink-0 items-center gap-1 rounded-full border px-2 text-xs leading-5 font-medium";

export function Badge({ tone = "neutral", className, ...rest }: { tone?: Tone } & ComponentProps<"span">): ReactNode {
  return <span className={classes(BADGE, TONES[tone], className)} {...rest} />;
}
