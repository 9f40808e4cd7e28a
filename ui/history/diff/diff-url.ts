import { withQuery } from "../../urls.ts";
import type { DiffChoices } from "./diff-view.ts";

/** `address` may have a query of its own. */
export function diffUrl(address: string, { layout, page, file, isWhole }: DiffChoices): string {
  const query = withQuery("", {
    diff: layout === "split" ? layout : undefined,
    page: page > 1 ? page : undefined,
    file,
    context: isWhole ? "all" : undefined,
  });
  return address + (address.includes("?") ? query.replace("?", "&") : query);
}
