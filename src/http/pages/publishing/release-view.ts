import { renderMarkdown } from "../../../../ui/markdown/markdown.tsx";
import type { ReleaseView } from "../../../../ui/publishing/release-card.tsx";
import { encodePath, type RepoName, repoUrl } from "../../../../ui/urls.ts";
import type { ShownRelease } from "../../../storage/repo/publishing/releases.ts";

/** At the end of a line where there is one. */
function startOf(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  const lineEnd = text.lastIndexOf("\n", maxLength);
  return text.slice(0, lineEnd > 0 ? lineEnd : maxLength).toWellFormed();
}

/** A relative address in the notes means that file as of the tag. */
export async function releaseView(repo: RepoName, release: ShownRelease, maxLength = Infinity): Promise<ReleaseView> {
  const text = startOf(release.body, maxLength);
  const resolve = (address: string, use: "link" | "image"): string =>
    address.startsWith("/")
      ? address
      : `${repoUrl(repo, use === "link" ? "blob" : "raw", "refs/tags")}/${encodePath(release.tag)}/${address}`;
  const notes = text.trim() === "" ? undefined : await renderMarkdown(text, { kind: "comment", resolve });
  return { ...release, notes, isCut: text.length < release.body.length };
}
