import type { ReactNode } from "react";
import { shortId } from "../../../../ui/format.ts";
import { type Autolink, renderMarkdown } from "../../../../ui/markdown/markdown.tsx";
import { repoUrl } from "../../../../ui/urls.ts";
import type { Repository } from "../../../forge/repository.ts";
import { MENTION } from "../../../storage/repo/collaboration/references.ts";

const COMMIT_ID = /(?<![\w/#-])[\da-f]{7,64}(?![\w-])/g;

/** Markdown, with `#12` and commit ids as links. Null for a text that is blank. */
export async function renderComment(repository: Repository, text: string): Promise<ReactNode> {
  if (text.trim() === "") return null;
  const repo = repository.info;
  const autolinks: Autolink[] = [
    { pattern: MENTION, link: ([, number]) => ({ href: repoUrl(repo, "issues", number) }) },
  ];
  // Most texts name no commit, and so need no index.
  if (text.search(COMMIT_ID) >= 0) {
    const objects = await repository.objects();
    const link: Autolink["link"] = ([prefix]) => {
      const [id, rival] = objects.expand(prefix, 2);
      const isCommit = id !== undefined && rival === undefined && objects.info(id)?.type === "commit";
      return isCommit ? { href: repoUrl(repo, "commit", id), text: shortId(id) } : undefined;
    };
    autolinks.push({ pattern: COMMIT_ID, link });
  }
  return renderMarkdown(text, { kind: "comment", autolinks });
}
