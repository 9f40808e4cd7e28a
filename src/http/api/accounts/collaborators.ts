import { z } from "@hono/zod-openapi";
import {
  listCollaborators,
  removeCollaborator,
  requireCollaborator,
  setCollaborator,
} from "../../../forge/accounts/collaborators.ts";
import { openRepository } from "../../../forge/open-repository.ts";
import type { Repository } from "../../../forge/repository.ts";
import type { Grant } from "../../../storage/repo/accounts/grants.ts";
import type { AppContext } from "../../context.ts";
import { repoPathOf } from "../../repo-path.ts";
import { viewerOf } from "../../viewer.ts";
import { Api, REPO } from "../endpoint.ts";
import { many, one, PageQuery, paginate } from "../envelope.ts";
import { Permission } from "./fields.ts";

const COLLABORATOR = `${REPO}/collaborators/:user`;

const CollaboratorJson = z.object({ user: z.string(), permission: Permission }).openapi("Collaborator");

function collaboratorJson({ name, level }: Grant): z.input<typeof CollaboratorJson> {
  return { user: name, permission: level };
}

function administer(c: AppContext): Promise<Repository> {
  return openRepository(c.env.services, viewerOf(c), repoPathOf(c), "admin");
}

export const collaboratorsApi = new Api("Collaborators")
  .add(
    {
      method: "get",
      path: `${REPO}/collaborators`,
      summary: "List a repository's collaborators",
      query: PageQuery,
      returns: many(CollaboratorJson),
    },
    async (c, { query }) => paginate((await listCollaborators(await administer(c))).map(collaboratorJson), query),
  )
  .add(
    { method: "get", path: COLLABORATOR, summary: "Get a collaborator", returns: one(CollaboratorJson) },
    async (c) => ({
      data: collaboratorJson(await requireCollaborator(await administer(c), c.req.param("user") ?? "")),
    }),
  )
  .add(
    {
      method: "put",
      path: COLLABORATOR,
      summary: "Add a collaborator, or change their permission",
      body: z.strictObject({ permission: Permission.default("write") }),
      returns: one(CollaboratorJson),
    },
    async (c, { body }) => {
      const repository = await administer(c);
      const { permission } = await body();
      return { data: collaboratorJson(await setCollaborator(repository, c.req.param("user") ?? "", permission)) };
    },
  )
  .add({ method: "delete", path: COLLABORATOR, summary: "Remove a collaborator" }, async (c) =>
    removeCollaborator(await administer(c), c.req.param("user") ?? ""),
  );
