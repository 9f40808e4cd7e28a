const DAY = 86_400;
const UNITS = [
  ["year", 365 * DAY],
  ["month", 30.4 * DAY],
  ["week", 7 * DAY],
  ["day", DAY],
  ["hour", 3600],
  ["minute", 60],
] as const;

const relative = new Intl.RelativeTimeFormat("en");
const exact = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "long" });

/** The server writes the date, so that its pages can be cached. */
export function showRelativeTime(element: HTMLTimeElement): void {
  const time = Date.parse(element.dateTime);
  const seconds = (time - Date.now()) / 1000;
  const unit = UNITS.find(([, length]) => Math.abs(seconds) >= length);
  element.title = exact.format(time);
  element.textContent = unit ? relative.format(Math.trunc(seconds / unit[1]), unit[0]) : "just now";
}
