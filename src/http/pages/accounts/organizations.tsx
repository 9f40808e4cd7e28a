import { Hono } from "hono";
import { z } from "zod";
import { MembersPage, type MembersPageProps } from "../../../../ui/accounts/members-page.tsx";
import type { OrganizationProps } from "../../../../ui/accounts/organization-frame.tsx";
import { OrganizationSettingsPage } from "../../../../ui/accounts/organization-settings-page.tsx";
import { OrganizationsPage } from "../../../../ui/accounts/organizations-page.tsx";
import type { RefusedForm } from "../../../../ui/kit/form.tsx";
import { organizationUrl } from "../../../../ui/urls.ts";
import { requireMayChange, requireSignedIn } from "../../../forge/access.ts";
import {
  createOrganization,
  listOrganizations,
  type Organization,
  removeMember,
  setMember,
} from "../../../forge/accounts/organization.ts";
import { removeOwner } from "../../../forge/accounts/owners.ts";
import { Role } from "../../api/accounts/fields.ts";
import { NewOrganization, organizationOf } from "../../api/accounts/organizations.ts";
import type { AppContext, AppEnv } from "../../context.ts";
import { viewerOf } from "../../viewer.ts";
import { submitForm } from "../form.ts";
import { confirmationOf, Name } from "../form-fields.ts";
import { renderPage } from "../render.tsx";
import { accountKindOf } from "./account-kind.ts";

export function organizationProps({ info, access }: Organization): OrganizationProps {
  return { name: info.name, isAdmin: access === "admin" };
}

async function showList(c: AppContext, refused?: RefusedForm): Promise<Response> {
  const viewer = await viewerOf(c);
  requireMayChange(c.env.services.settings, viewer);
  const organizations = await listOrganizations(c.env.services, viewer);
  return renderPage(
    c,
    { title: "Organizations" },
    <OrganizationsPage kind={accountKindOf(viewer)} organizations={organizations} refused={refused} />,
  );
}

async function showMembers(
  c: AppContext,
  organization: Organization,
  refused: MembersPageProps["refused"],
): Promise<Response> {
  const { info, viewer, stores } = organization;
  const members = await stores.members.list();
  return renderPage(
    c,
    { title: `Members · ${info.name}` },
    <MembersPage
      organization={organizationProps(organization)}
      members={members}
      viewer={viewer.name}
      refused={refused}
    />,
  );
}

function showSettings(c: AppContext, { info }: Organization, refused?: RefusedForm): Promise<Response> {
  return renderPage(
    c,
    { title: `Settings · ${info.name}` },
    <OrganizationSettingsPage name={info.name} refused={refused} />,
  );
}

export const organizationPages = new Hono<AppEnv>()
  .get("/auth/orgs", (c) => showList(c))
  .post("/auth/orgs", async (c) => {
    const viewer = await viewerOf(c);
    requireSignedIn(c.env.services, viewer);
    return submitForm(c, {
      schema: NewOrganization,
      act: ({ name }) => createOrganization(c.env.services, viewer, name).then(() => organizationUrl(name)),
      refused: (form) => showList(c, form),
    });
  })
  .get("/orgs/:org", async (c) => showMembers(c, await organizationOf(c, "read"), {}))
  .post("/orgs/:org/members", async (c) => {
    const organization = await organizationOf(c, "admin");
    return submitForm(c, {
      schema: z.object({ user: Name, role: Role }),
      act: ({ user, role }) => setMember(organization, user, role).then(() => organizationUrl(organization.info.name)),
      refused: (add) => showMembers(c, organization, { add }),
    });
  })
  .post("/orgs/:org/members/remove", async (c) => {
    const organization = await organizationOf(c, "read");
    return submitForm(c, {
      schema: z.object({ user: Name }),
      act: async ({ user }) => {
        await removeMember(organization, user);
        return user === organization.viewer.name ? "/auth/orgs" : organizationUrl(organization.info.name);
      },
      refused: (remove) => showMembers(c, organization, { remove }),
    });
  })
  .get("/orgs/:org/settings", async (c) => showSettings(c, await organizationOf(c, "admin")))
  .post("/orgs/:org/delete", async (c) => {
    const organization = await organizationOf(c, "admin");
    const { services, info } = organization;
    return submitForm(c, {
      schema: confirmationOf(info.name),
      act: () => removeOwner(services, info.name).then(() => "/auth/orgs"),
      refused: (form) => showSettings(c, organization, form),
    });
  });
