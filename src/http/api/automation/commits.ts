import { z } from "@hono/zod-openapi";
import { createCommit } from "../../../forge/automation/create-commit.ts";
import { signatureOf } from "../../../forge/automation/signature.ts";
import { openRepository } from "../../../forge/open-repository.ts";
import { MiB } from "../../../git/limits.ts";
import { MemoryBudget } from "../../../runtime/memory-budget.ts";
import { repoPathOf } from "../../repo-path.ts";
import { viewerOf } from "../../viewer.ts";
import { CommitJson, commitJson } from "../code/commit-json.ts";
import { Api, REPO } from "../endpoint.ts";
import { one } from "../envelope.ts";
import { authorOf, CommitBody, treeChangeOf } from "./commit-body.ts";

const MAX_BODY_SIZE = 8 * MiB;

/** Takes large bodies one at a time. It is not `workMemory`, for which a commit waits while it holds its body. */
const bodyMemory = new MemoryBudget(1.5 * MAX_BODY_SIZE);

export const createCommitApi = new Api("Commits").add(
  {
    method: "post",
    path: `${REPO}/commits`,
    summary: "Write, delete and move files in one commit",
    body: CommitBody,
    maxBodySize: MAX_BODY_SIZE,
    returns: one(CommitJson.extend({ branch: z.string() }).openapi("CreatedCommit")),
    status: 201,
  },
  async (c, input) => {
    const { services } = c.env;
    const viewer = await viewerOf(c);
    const repository = await openRepository(services, viewer, repoPathOf(c), "write");
    const declaredSize = c.req.header("content-encoding") ? undefined : c.req.header("content-length");
    using _lease = await bodyMemory.acquire(Number(declaredSize ?? MAX_BODY_SIZE));

    const body = await input.body();
    const committer = signatureOf(viewer.name, new URL(c.req.url).hostname, services.now());
    const { branch, ...commit } = await createCommit(repository, {
      branch: body.branch,
      base: body.base,
      expectedHead: body.expected_head === repository.hash.zero ? null : body.expected_head,
      message: body.message,
      author: body.author ? authorOf(body.author, committer) : committer,
      committer,
      changes: body.changes.map(treeChangeOf),
      actor: viewer.name,
    });
    return { data: { ...commitJson(commit), branch } };
  },
);
