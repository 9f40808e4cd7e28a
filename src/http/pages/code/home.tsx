import { HomePage } from "../../../../ui/home/home-page.tsx";
import { ownerUrl, withQuery } from "../../../../ui/urls.ts";
import { accessTo, isAtLeast } from "../../../forge/access.ts";
import { listRepositories } from "../../../forge/accounts/listing.ts";
import { requireOwner } from "../../../forge/accounts/owners.ts";
import type { AppContext } from "../../context.ts";
import { viewerOf } from "../../viewer.ts";
import { renderPage } from "../render.tsx";

const PAGE_SIZE = 30;

/** The repositories of the site, or of `:owner`. */
export async function home(c: AppContext): Promise<Response> {
  const { services } = c.env;
  const { settings } = services;
  const ownerName = c.req.param("owner");
  const [viewer, owner] = await Promise.all([
    viewerOf(c),
    ownerName === undefined ? undefined : requireOwner(services, ownerName),
  ]);

  const query = c.req.query("q")?.trim() ?? "";
  const sort = c.req.query("sort") === "name" ? "name" : undefined;
  const page = Number(/^[1-9]\d{0,5}$/.exec(c.req.query("page") ?? "")?.[0] ?? 1);
  const offset = (page - 1) * PAGE_SIZE;
  const slice = await listRepositories(services, viewer, {
    ownerId: owner?.id,
    search: query,
    sort,
    offset,
    limit: PAGE_SIZE,
  });
  const address = owner ? ownerUrl(owner.name) : "/";
  const pageUrl = (number: number): string => withQuery(address, { q: query, sort, page: number });
  const previous = page > 1 ? pageUrl(page - 1) : undefined;
  const next = offset + PAGE_SIZE < slice.total ? pageUrl(page + 1) : undefined;

  const user = viewer.identity?.user;
  const url = `${new URL(c.req.url).origin}/${owner?.name ?? user?.name ?? "test"}/myrepo`;
  const access = settings.openAccess ? "open" : settings.adminToken ? "token" : "locked";
  const mayCreate = isAtLeast(
    accessTo(settings, viewer, { ownerId: owner?.id ?? user?.id, isPrivate: false }),
    "write",
  );
  return renderPage(
    c,
    { title: owner?.name ?? "" },
    <HomePage
      owner={owner}
      list={{ ...slice, address, query, sort, previous, next }}
      firstPush={{ url, access }}
      mayCreate={mayCreate}
    />,
  );
}
