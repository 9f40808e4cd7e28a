const CONFIRMATION_TIME = 1500;

export function mount(button: HTMLElement): void {
  // Browsers offer the clipboard to secure origins only.
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    const { text = "", from, encoding } = button.dataset;
    const response = from ? await fetch(from) : new Response(text);
    if (!response.ok) return;
    await navigator.clipboard.writeText(new TextDecoder(encoding).decode(await response.arrayBuffer()));
    button.dataset.copied = "";
    setTimeout(() => delete button.dataset.copied, CONFIRMATION_TIME);
  });
}
