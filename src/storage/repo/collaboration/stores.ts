import type { StoreContext } from "../../durable/database.ts";
import type { AutomationStores } from "../automation/stores.ts";
import type { CoreStores } from "../commit-point.ts";
import { Activity } from "./activity.ts";
import { Backups } from "./backups.ts";
import { BranchWatcher } from "./branch-watcher.ts";
import { Comments } from "./comments.ts";
import { Feeds } from "./feeds.ts";
import { IssueRows } from "./issue-rows.ts";
import { Issues } from "./issues.ts";
import { Labels } from "./labels.ts";
import { Merges } from "./merges.ts";
import { PullHeads } from "./pull-heads.ts";
import { Pulls } from "./pulls.ts";
import { Reviews } from "./reviews.ts";
import { TimelineRows } from "./timeline-rows.ts";

export type CollaborationStores = {
  readonly issues: Omit<Issues, "close" | "closeFixed">;
  readonly labels: Omit<Labels, "ensure">;
  readonly comments: Comments;
  readonly pulls: Pulls;
  readonly reviews: Reviews;
  readonly merges: Merges;
  readonly feeds: Feeds;
  readonly backups: Backups;
};

export function createCollaborationStores(
  { db, outbox }: StoreContext,
  stores: CoreStores & AutomationStores,
): CollaborationStores {
  const tables = {
    ...stores,
    db,
    outbox,
    rows: new IssueRows(db),
    timeline: new TimelineRows(db),
    labels: new Labels(db),
  };
  const parts = { ...tables, activity: new Activity(tables) };
  const issues = new Issues(parts);
  const comments = new Comments(parts);
  const heads = new PullHeads(parts);
  const feeds = new Feeds(db);
  stores.commitPoint.observe(heads);
  stores.commitPoint.observe(new BranchWatcher(parts, heads, feeds));
  return {
    issues,
    labels: parts.labels,
    comments,
    pulls: new Pulls(parts, issues, heads),
    reviews: new Reviews(parts, comments),
    merges: new Merges(parts, issues),
    feeds,
    backups: new Backups(parts, heads),
  };
}
