import type { StoreContext } from "../durable/database.ts";
import type { Outbox } from "../durable/outbox.ts";
import { Grants } from "./accounts/grants.ts";
import { Lifecycle } from "./accounts/lifecycle.ts";
import { type AutomationStores, createAutomationStores } from "./automation/stores.ts";
import { Catalog } from "./catalog.ts";
import { type CollaborationStores, createCollaborationStores } from "./collaboration/stores.ts";
import { CommitPoint } from "./commit-point.ts";
import { Info } from "./info.ts";
import { Maintenance } from "./maintenance.ts";
import { createPublishingStores, type PublishingStores } from "./publishing/stores.ts";
import { Reflog } from "./reflog.ts";
import { Refs } from "./refs.ts";
import { Snapshots } from "./snapshots.ts";
import { createTransferStores, type TransferStores } from "./transfer/stores.ts";

/** What a Worker may call. Refs and the catalog are left out, so that nothing can pass by the commit point. */
export type RepoStores = AutomationStores &
  TransferStores &
  CollaborationStores &
  PublishingStores & {
    readonly outbox: Outbox;
    readonly info: Info;
    readonly grants: Grants;
    readonly lifecycle: Lifecycle;
    readonly snapshots: Snapshots;
    readonly commitPoint: Pick<CommitPoint, "commit">;
    readonly reflog: Pick<Reflog, "find" | "list">;
    readonly maintenance: Maintenance;
  };

export function createRepoStores(context: StoreContext): RepoStores {
  const git = {
    info: new Info(context),
    refs: new Refs(context),
    reflog: new Reflog(context),
    catalog: new Catalog(context),
  };
  const grants = new Grants(context, git.info);
  const commitPoint = new CommitPoint(context, git);
  const automation = createAutomationStores(context, { ...git, commitPoint });
  const base = { ...git, commitPoint, ...automation };
  return {
    ...automation,
    ...createTransferStores(context, base),
    ...createCollaborationStores(context, base),
    ...createPublishingStores(context, base),
    outbox: context.outbox,
    info: git.info,
    grants,
    lifecycle: new Lifecycle(context, git),
    snapshots: new Snapshots(git, grants, automation.statuses),
    commitPoint,
    reflog: git.reflog,
    maintenance: new Maintenance(context, git),
  };
}
