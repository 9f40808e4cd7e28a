import type { ReactNode } from "react";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** `time` is in milliseconds, or ISO 8601. It shows as a date until the browser's script turns it into an age. */
export function RelativeTime({ time, className }: { time: number | string; className?: string }): ReactNode {
  const date = new Date(time);
  // A commit may carry any number as its date.
  if (Number.isNaN(date.getTime())) return <span className={className}>an unknown date</span>;
  return (
    <time dateTime={date.toISOString()} data-relative="" className={className}>
      {`${MONTHS[date.getUTCMonth()]} ${date.getUTCDate()}, ${date.getUTCFullYear()}`}
    </time>
  );
}
