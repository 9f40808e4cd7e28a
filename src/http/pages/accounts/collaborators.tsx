import { Hono } from "hono";
import { z } from "zod";
import { CollaboratorsPage, type CollaboratorsPageProps } from "../../../../ui/accounts/collaborators-page.tsx";
import { repoUrl } from "../../../../ui/urls.ts";
import { removeCollaborator, setCollaborator } from "../../../forge/accounts/collaborators.ts";
import { Permission } from "../../api/accounts/fields.ts";
import type { AppEnv } from "../../context.ts";
import { submitForm } from "../form.ts";
import { openRepoPage, type RepoPage } from "../repo-page.tsx";
import { Name } from "./forms.ts";

const COLLABORATORS = "/:owner/:repo/admin/collaborators";

async function show(
  { repository, frame, render }: RepoPage,
  refused: CollaboratorsPageProps["refused"],
): Promise<Response> {
  return render(
    { title: "Collaborators", tab: "settings" },
    <CollaboratorsPage repo={frame} grants={await repository.stores.grants.list()} refused={refused} />,
  );
}

function addressOf({ frame }: RepoPage): string {
  return repoUrl(frame, "admin", "collaborators");
}

export const collaboratorPages = new Hono<AppEnv>()
  .get(COLLABORATORS, async (c) => show(await openRepoPage(c, "admin"), {}))
  .post(COLLABORATORS, async (c) => {
    const page = await openRepoPage(c, "admin");
    return submitForm(c, {
      schema: z.object({ user: Name, permission: Permission }),
      act: ({ user, permission }) => setCollaborator(page.repository, user, permission).then(() => addressOf(page)),
      refused: (add) => show(page, { add }),
    });
  })
  .post(`${COLLABORATORS}/remove`, async (c) => {
    const page = await openRepoPage(c, "admin");
    return submitForm(c, {
      schema: z.object({ user: Name }),
      act: ({ user }) => removeCollaborator(page.repository, user).then(() => addressOf(page)),
      refused: (remove) => show(page, { remove }),
    });
  });
