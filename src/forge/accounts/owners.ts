import { Refusal } from "../../runtime/refusal.ts";
import type { Owner, Remains } from "../../storage/owner/account.ts";
import type { Services } from "../../storage/services.ts";
import { deleteRepository } from "./delete-repository.ts";
import { gateOfToken } from "./gates.ts";
import { revokeEverywhere } from "./grants.ts";
import { identifyChosen } from "./identify.ts";
import { listNewOwner } from "./listing.ts";
import { isOwnerName, isSameName, requireOwnerName } from "./names.ts";
import { newSecret, pbkdf2, sha256, TOKEN_PREFIX } from "./secrets.ts";

export async function findOwner(services: Services, name: string): Promise<Owner | undefined> {
  return isOwnerName(name) ? services.owner(name).account.find() : undefined;
}

export async function requireOwner(services: Services, name: string, kind?: Owner["kind"]): Promise<Owner> {
  const owner = await findOwner(services, name);
  if (!owner || owner.kind !== (kind ?? owner.kind))
    throw new Refusal(404, `there is no ${kind ?? "owner"} named ${name}`);
  return owner;
}

/** Creates the user if new, and a token with all their rights. */
export async function enrollUser(
  services: Services,
  name: string,
  supplied: string | undefined,
): Promise<{ owner: string; token: string }> {
  requireOwnerName(name);
  const holder = supplied === undefined ? undefined : await identifyChosen(services, supplied);
  if (holder && !isSameName(holder.name ?? "", name))
    throw new Refusal(409, "token: someone else has this token, and a token alone must say whose it is");

  const { account, tokens } = services.owner(name);
  const user = await account.findOrCreateUser(name);
  const token = supplied ?? newSecret(TOKEN_PREFIX, name);
  if (supplied !== undefined) await (await gateOfToken(services, supplied)).addHolder(name);
  await tokens.add(user.id, {
    name: "From the administrator",
    algorithm: supplied === undefined ? "sha256" : "pbkdf2",
    hash: supplied === undefined ? sha256(token) : await pbkdf2(token, user.id),
    scope: "admin",
    repoId: null,
    repoName: null,
    expiresAt: null,
  });
  await listNewOwner(services, user);
  return { owner: user.name, token };
}

/** Removes a user or an organization with all its repositories. */
export async function removeOwner(services: Services, name: string): Promise<void> {
  await requireOwner(services, name);
  await clearOwner(services, await services.owner(name).account.remove());
}

/** A request may make only so many calls. */
const REPOSITORIES_AT_ONCE = 200;

/**
 * Returns what is left for another turn, if anything is.
 * Every step goes by id, so it may be repeated even after the name has passed to someone else.
 */
export async function clearOwner(services: Services, remains: Remains): Promise<Remains | undefined> {
  const { owner, repoIds, organizations, members } = remains;
  const ended = { organizationId: owner.id, organization: owner.name, role: null, teamIds: [] };
  await Promise.all([
    services.site.owners.remove(owner.id),
    revokeEverywhere(services, owner.id),
    ...repoIds.slice(0, REPOSITORIES_AT_ONCE).map((id) => deleteRepository(services, { id, owner: owner.name })),
    ...organizations.map((name) => services.owner(name).members.forget(owner.id)),
    ...members.map(({ name, userId }) =>
      services.owner(name).account.affiliate(userId, { ...ended, revision: Number.MAX_SAFE_INTEGER }),
    ),
  ]);
  const rest = repoIds.slice(REPOSITORIES_AT_ONCE);
  return rest.length > 0 ? { owner, repoIds: rest, organizations: [], members: [] } : undefined;
}
