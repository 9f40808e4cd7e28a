import { fetchHtml } from "../browser/fetch-html.ts";

/**
 * Brings in what is too slow for the page itself: the `[data-slot]` elements at `data-from` replace those here,
 * in order. The rest stays in place, and so keeps the focus.
 */
export async function mount(element: HTMLElement): Promise<void> {
  const slots = element.querySelectorAll("[data-slot]");
  element.ariaBusy = "true";
  // On failure the page is still whole without the slots.
  const fragment = await fetchHtml(element.dataset.from ?? "").catch(() => undefined);
  for (const [i, filled] of fragment?.querySelectorAll("[data-slot]").entries() ?? []) slots[i]?.replaceWith(filled);
  element.ariaBusy = "false";
}
