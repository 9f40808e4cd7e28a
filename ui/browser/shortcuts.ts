/** A key presses the element that announces it in `aria-keyshortcuts`, unless the visitor is typing. */
export function pressShortcut(event: KeyboardEvent): void {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  if (ctrlKey || metaKey || altKey || !(target instanceof Element)) return;
  if (target.closest("input, textarea, select, dialog")) return;
  const element = document.querySelector<HTMLElement>(`[aria-keyshortcuts="${CSS.escape(key)}"]`);
  if (!element) return;
  event.preventDefault();
  element.click();
}
