import { encodePath } from "../../../ui/urls.ts";
import { readableName } from "../../git/objects/name.ts";

/** For a repository's bytes. Even opened in a tab of their own, they run nothing and belong to no origin. */
export const INERT_HEADERS = {
  "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox",
  "x-content-type-options": "nosniff",
  "cross-origin-resource-policy": "same-origin",
  "cache-control": "private, no-cache",
} as const;

export function attachment(name: string): string {
  const plain = name.replace(/[^\w.+@ -]/gu, "_");
  const exact = plain === name ? "" : `; filename*=UTF-8''${encodePath(readableName(name)).replaceAll("@", "%40")}`;
  return `attachment; filename="${plain}"${exact}`;
}
