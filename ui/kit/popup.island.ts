/** Makes a `details` act as a menu: opening it focuses its field, and Escape or a click elsewhere closes it. */
export function mount(details: HTMLDetailsElement): void {
  const focusField = (): void => {
    if (details.open) details.querySelector<HTMLElement>("input:not([type=hidden])")?.focus();
  };
  details.addEventListener("toggle", focusField);
  details.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    details.open = false;
    details.querySelector("summary")?.focus();
  });
  document.addEventListener("click", (event) => {
    if (!event.composedPath().includes(details)) details.open = false;
  });
  focusField();
}
