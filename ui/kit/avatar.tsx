import type { ReactNode } from "react";
import { classes } from "./classes.ts";
import { TONES } from "./tone.ts";

const SIZES = { small: "size-5 text-[0.625rem]", medium: "size-8 text-xs" };
const COLOURS = [TONES.accent, TONES.success, TONES.warning, TONES.merged, TONES.danger];

/** Initials, in a colour that follows from the name. Nothing is fetched, and the name itself must stand nearby. */
export function Avatar({ name, size = "small" }: { name: string; size?: keyof typeof SIZES }): ReactNode {
  const words = name.match(/[\p{L}\p{N}]+/gu) ?? ["?"];
  const initials = words.slice(0, size === "small" ? 1 : 2).map(([first]) => first.toUpperCase());
  const sum = [...name.toLowerCase()].reduce((total, character) => total + character.charCodeAt(0), 0);
  return (
    <span
      aria-hidden="true"
      data-initials={initials.join("")}
      className={classes(
        "inline-grid shrink-0 place-items-center rounded-full border align-middle leading-none font-semibold before:content-[attr(data-initials)]",
        SIZES[size],
        COLOURS[sum % COLOURS.length],
      )}
    />
  );
}
