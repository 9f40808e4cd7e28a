import { z } from "@hono/zod-openapi";
import { commentOnLine, placeComments, submitReview } from "../../../forge/collaboration/reviews.ts";
import type { Repository } from "../../../forge/repository.ts";
import { Refusal } from "../../../runtime/refusal.ts";
import { FullId, Side, Verdict } from "../../../storage/repo/collaboration/details.ts";
import type { Entry } from "../../../storage/repo/collaboration/model.ts";
import { lineCommentResource, reviewResource } from "../../../storage/repo/collaboration/resources.ts";
import { openToRead } from "../code/request.ts";
import { Api } from "../endpoint.ts";
import { many, one, PageQuery, pageOf, windowOf } from "../envelope.ts";
import { Body, CommentBody } from "./fields.ts";
import { LineCommentJson, ReviewJson } from "./json.ts";
import { PULL } from "./pulls.ts";
import { numberIn, participantOf } from "./request.ts";

const COMMENTS = `${PULL}/comments`;
const REVIEWS = `${PULL}/reviews`;

const Commit = FullId.optional().describe("The head that was read. Refused if it is no longer the head");

const OnLine = z.strictObject({
  body: CommentBody,
  path: z.string().max(4096),
  line: z.int().min(1),
  side: Side.default("right").describe("left counts lines before the change, and right after it"),
});

const NewLineComment = OnLine.partial({ path: true, line: true }).extend({
  commit: Commit,
  in_reply_to: z.int().optional().describe("In place of a path and a line"),
});

const NewReview = z.strictObject({
  state: Verdict,
  body: Body.default(""),
  commit: Commit,
  comments: z.array(OnLine).max(100).default([]),
});

async function placedJson(
  repository: Repository,
  entries: readonly Entry<"line_comment">[],
): Promise<z.input<typeof LineCommentJson>[]> {
  return (await placeComments(repository, entries)).map(({ entry, place }) => ({
    ...lineCommentResource(entry),
    line: place?.line ?? null,
    outdated: !place,
  }));
}

export const reviewsApi = new Api("Reviews")
  .add(
    { method: "get", path: COMMENTS, summary: "List line comments", query: PageQuery, returns: many(LineCommentJson) },
    async (c, { query }) => {
      const repository = await openToRead(c, {});
      const { items, total } = await repository.stores.comments.listOnLines(numberIn(c), windowOf(query));
      return pageOf(await placedJson(repository, items), total, query);
    },
  )
  .add(
    {
      method: "post",
      path: COMMENTS,
      summary: "Comment on a line of the diff, or reply to such a comment",
      body: NewLineComment,
      returns: one(LineCommentJson),
      status: 201,
    },
    async (c, input) => {
      const participant = await participantOf(c);
      const { repository, actor } = participant;
      const { in_reply_to, path, line, ...rest } = await input.body();
      let entry: Entry<"line_comment">;
      if (in_reply_to !== undefined)
        entry = await repository.stores.comments.addOnLine(numberIn(c), actor, rest.body, in_reply_to);
      else if (path !== undefined && line !== undefined)
        entry = await commentOnLine(participant, numberIn(c), { ...rest, path, line });
      else
        throw new Refusal(422, `give a path and a line, or in_reply_to, or comment at issues/${numberIn(c)}/comments`);
      return { data: (await placedJson(repository, [entry]))[0] };
    },
  )
  .add(
    {
      method: "patch",
      path: `${COMMENTS}/:id`,
      summary: "Change a line comment, or resolve its thread",
      body: z.strictObject({ body: CommentBody.optional(), resolved: z.boolean().optional() }),
      returns: one(LineCommentJson),
    },
    async (c, { body }) => {
      const { repository, actor } = await participantOf(c);
      const entry = await repository.stores.comments.editOnLine(numberIn(c), numberIn(c, "id"), actor, await body());
      return { data: (await placedJson(repository, [entry]))[0] };
    },
  )
  .add({ method: "delete", path: `${COMMENTS}/:id`, summary: "Delete a line comment" }, async (c) => {
    const { repository, actor } = await participantOf(c);
    await repository.stores.comments.delete(numberIn(c), numberIn(c, "id"), actor);
  })
  .add(
    { method: "get", path: REVIEWS, summary: "List reviews", query: PageQuery, returns: many(ReviewJson) },
    async (c, { query }) => {
      const { stores } = await openToRead(c, {});
      const { items, total } = await stores.reviews.list(numberIn(c), windowOf(query));
      return pageOf(items.map(reviewResource), total, query);
    },
  )
  .add(
    {
      method: "post",
      path: REVIEWS,
      summary: "Approve, request changes or comment",
      body: NewReview,
      returns: one(ReviewJson),
      status: 201,
    },
    async (c, { body }) => {
      const participant = await participantOf(c);
      const { state: verdict, ...rest } = await body();
      return { data: reviewResource(await submitReview(participant, numberIn(c), { ...rest, verdict })) };
    },
  )
  .add(
    {
      method: "post",
      path: `${REVIEWS}/:id/dismiss`,
      summary: "Set aside a review's verdict",
      returns: one(ReviewJson),
    },
    async (c) => {
      const { repository, actor } = await participantOf(c, "write");
      return { data: reviewResource(await repository.stores.reviews.dismiss(numberIn(c), numberIn(c, "id"), actor)) };
    },
  );
