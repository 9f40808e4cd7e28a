import { Plus, Users } from "lucide-react";
import type { ReactNode } from "react";
import { Avatar } from "../kit/avatar.tsx";
import { ButtonLink } from "../kit/button.tsx";
import { PageHeading } from "../kit/heading.tsx";
import { Page } from "../shell/page.tsx";
import { ownerUrl, withQuery } from "../urls.ts";
import { FirstPush, type FirstPushProps } from "./first-push.tsx";
import { RepositoryList, type RepositoryListProps } from "./repository-list.tsx";

interface HomePageProps {
  /** Undefined for the whole site. */
  readonly owner: { readonly name: string; readonly kind: "user" | "organization" } | undefined;
  readonly list: RepositoryListProps;
  readonly firstPush: FirstPushProps;
  readonly mayCreate: boolean;
}

export function HomePage({ owner, list, firstPush, mayCreate }: HomePageProps): ReactNode {
  const actions = (
    <>
      {owner?.kind === "organization" && (
        <ButtonLink href={`${ownerUrl(owner.name)}/people`}>
          <Users className="text-muted" />
          People
        </ButtonLink>
      )}
      {mayCreate && !owner && <ButtonLink href="/import">Import</ButtonLink>}
      {mayCreate && (
        <ButtonLink href={withQuery("/new", { owner: owner?.name })} variant="primary">
          <Plus />
          New repository
        </ButtonLink>
      )}
    </>
  );
  return (
    <Page narrow>
      <PageHeading actions={actions}>
        {owner ? (
          <span className="flex items-center gap-3">
            <Avatar name={owner.name} size="medium" />
            {owner.name}
          </span>
        ) : (
          "Repositories"
        )}
      </PageHeading>
      {list.total === 0 && list.query === "" ? (
        <FirstPush {...firstPush} />
      ) : (
        <RepositoryList {...list} showsOwners={!owner} />
      )}
    </Page>
  );
}
