import type { Root } from "hast";
import { visit } from "unist-util-visit";
import { decodePath } from "../urls.ts";
import type { MarkdownOptions } from "./markdown.tsx";

/** The sanitizer puts it before the ids that an author chose. */
const ID_PREFIX = "user-content-";
const ABSOLUTE = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;

/** In Markdown's own links and in HTML tags alike. */
export function resolveLinks(tree: Root, resolve: MarkdownOptions["resolve"] = (address) => address): void {
  const ids = new Set<unknown>();
  visit(tree, "element", ({ properties }) => void ids.add(properties.id).add(properties.name));

  const image = (address: string): string => (ABSOLUTE.test(address) ? address : resolve(address, "image"));
  const link = (address: string): string => {
    if (!address.startsWith("#")) return resolve(address, "link");
    return ids.has(ID_PREFIX + decodePath(address.slice(1))) ? `#${ID_PREFIX}${address.slice(1)}` : address;
  };
  visit(tree, "element", ({ properties }) => {
    const { href, src, srcSet } = properties;
    if (typeof href === "string") {
      if (ABSOLUTE.test(href)) properties.rel = ["nofollow", "ugc"];
      else properties.href = link(href);
    }
    if (typeof src === "string") properties.src = src === "" ? undefined : image(src);
    if (typeof srcSet === "string") properties.srcSet = srcSet.replace(/(?<=^ ?|, )[^\s,]\S*[^\s,]/g, image);
  });
}
