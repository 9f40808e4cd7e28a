import type { RepoPath } from "../forge/open-repository.ts";
import type { AppContext } from "./context.ts";

/** From a route's `:owner` and `:repo`, with or without ".git". */
export function repoPathOf(c: AppContext): RepoPath {
  return { owner: c.req.param("owner") ?? "", name: (c.req.param("repo") ?? "").replace(/\.git$/, "") };
}
