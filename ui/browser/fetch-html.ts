/** Part of a page, as `renderFragment` sends it. Throws unless the server answers with success. */
export async function fetchHtml(address: string): Promise<DocumentFragment> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} answered ${response.status}`);
  return Object.assign(document.createElement("template"), { innerHTML: await response.text() }).content;
}
