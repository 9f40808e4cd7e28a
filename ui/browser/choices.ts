export interface Offer {
  readonly links: readonly Element[];
  readonly note: string;
}

const FAILED: Offer = { links: [], note: "The list could not be loaded. Press Enter to try again." };

/**
 * Refills a form's `[data-choices]` with links as its field is typed in. The arrow keys move among them,
 * and Enter follows one. With none to follow, the form is sent as it would be without scripts.
 */
export function offerChoices(form: HTMLElement, find: (query: string) => Promise<Offer>): void {
  const field = form.querySelector<HTMLInputElement>("input[name=q]");
  const list = form.querySelector("[data-choices]");
  const status = form.querySelector("[role=status]");
  if (!field || !list || !status) throw new Error("the form lacks its field, list or status");

  const links = (): HTMLElement[] => [...list.querySelectorAll("a")];
  const current = (): number => links().findIndex((link) => link.hasAttribute("data-current"));
  const select = (index: number): void => {
    for (const [i, link] of links().entries()) link.toggleAttribute("data-current", i === index);
    links().at(index)?.scrollIntoView({ block: "nearest" });
  };

  let shown: string | undefined;
  // One request at a time, and then again for whatever was typed meanwhile.
  let work = Promise.resolve();
  const refresh = (): Promise<void> => {
    work = work.then(async () => {
      const query = field.value;
      if (query === shown) return;
      const offer = await find(query).catch(() => FAILED);
      shown = offer === FAILED ? undefined : query;
      list.replaceChildren(...offer.links);
      status.textContent = offer.note;
      select(0);
    });
    return work;
  };

  field.addEventListener("focus", refresh);
  field.addEventListener("input", refresh);
  field.addEventListener("keydown", async (event) => {
    if (event.isComposing || !["ArrowDown", "ArrowUp", "Enter"].includes(event.key)) return;
    event.preventDefault();
    await refresh();
    const count = links().length;
    if (event.key !== "Enter") select((current() + (event.key === "ArrowUp" ? count - 1 : 1)) % count);
    else if (count > 0) links()[current()].click();
    else field.form?.requestSubmit();
  });
  if (document.activeElement === field) void refresh();
}
