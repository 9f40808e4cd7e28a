/** Part of a page, as `renderFragment` sends it. Throws unless the server answers with success. */
export async function fetchHtml(address: string): Promise<DocumentFragment> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} answered ${response.status}`);
  return Object.assign(document.createElement("template"), { innerHTML: await response.text() }).content;
}

/** One element of another page. Null if that page, which may be a refusal, lacks it. */
export async function fetchElement(address: string, id: string): Promise<HTMLElement | null> {
  const response = await fetch(address);
  return new DOMParser().parseFromString(await response.text(), "text/html").getElementById(id);
}
