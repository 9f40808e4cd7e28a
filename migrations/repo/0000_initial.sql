CREATE TABLE `grants` (
	`grantee_id` text PRIMARY KEY NOT NULL,
	`kind` text NOT NULL,
	`name` text NOT NULL,
	`level` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `protection_rules` (
	`pattern` text PRIMARY KEY NOT NULL,
	`allows_force_push` integer NOT NULL,
	`allows_deletion` integer NOT NULL,
	`pushers` text,
	`requires_pull_request` integer NOT NULL,
	`required_approvals` integer NOT NULL,
	`required_statuses` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `statuses` (
	`commit_id` text NOT NULL,
	`context` text NOT NULL,
	`state` text NOT NULL,
	`description` text NOT NULL,
	`target_url` text,
	`creator` text,
	`created_at` integer NOT NULL,
	PRIMARY KEY(`commit_id`, `context`)
);
--> statement-breakpoint
CREATE TABLE `deliveries` (
	`sequence` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`hook_id` integer NOT NULL,
	`event` text NOT NULL,
	`action` text NOT NULL,
	`status` text NOT NULL,
	`attempts` integer DEFAULT 0 NOT NULL,
	`status_code` integer,
	`duration` integer,
	`error` text,
	`redelivery_of` text,
	`created_at` integer NOT NULL,
	`delivered_at` integer,
	`next_attempt_at` integer,
	`unlisted` text,
	`body` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `deliveries_id_unique` ON `deliveries` (`id`);--> statement-breakpoint
CREATE INDEX `deliveries_hook` ON `deliveries` (`hook_id`);--> statement-breakpoint
CREATE TABLE `hooks` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`url` text NOT NULL,
	`secret` text NOT NULL,
	`events` text NOT NULL,
	`is_active` integer NOT NULL,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `pull_feeds` (
	`target_id` text NOT NULL,
	`branch` text NOT NULL,
	`exposure` integer NOT NULL,
	`version` integer NOT NULL,
	PRIMARY KEY(`branch`, `target_id`)
);
--> statement-breakpoint
CREATE TABLE `issues` (
	`number` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`kind` text NOT NULL,
	`state` text NOT NULL,
	`author` text NOT NULL,
	`is_locked` integer DEFAULT false NOT NULL,
	`comment_count` integer DEFAULT 0 NOT NULL,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	`closed_at` integer,
	`closed_by` text,
	`title` text NOT NULL,
	`body` text NOT NULL,
	`folded` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `issues_state` ON `issues` (`kind`,`state`);--> statement-breakpoint
CREATE INDEX `issues_updated` ON `issues` (`kind`,`updated_at`,`state`);--> statement-breakpoint
CREATE TABLE `labels` (
	`key` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`color` text NOT NULL,
	`description` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `issue_marks` (
	`number` integer NOT NULL,
	`kind` text NOT NULL,
	`key` text NOT NULL,
	`name` text NOT NULL,
	PRIMARY KEY(`number`, `kind`, `key`)
);
--> statement-breakpoint
CREATE INDEX `issue_marks_key` ON `issue_marks` (`kind`,`key`,`number`);--> statement-breakpoint
CREATE TABLE `pulls` (
	`number` integer PRIMARY KEY NOT NULL,
	`fork` text,
	`source_branch` text NOT NULL,
	`target_branch` text NOT NULL,
	`head` text NOT NULL,
	`base` text NOT NULL,
	`is_draft` integer NOT NULL,
	`merge_commit` text
);
--> statement-breakpoint
CREATE TABLE `collaboration_restore` (
	`next` text PRIMARY KEY NOT NULL
);
--> statement-breakpoint
CREATE TABLE `timeline` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`number` integer NOT NULL,
	`kind` text NOT NULL,
	`reply_to` integer,
	`author` text,
	`created_at` integer NOT NULL,
	`edited_at` integer,
	`detail` text NOT NULL,
	`body` text NOT NULL,
	`folded` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `timeline_number` ON `timeline` (`number`,`kind`);--> statement-breakpoint
CREATE TABLE `outbox` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`object_name` text NOT NULL,
	`type` text NOT NULL,
	`payload` text NOT NULL,
	`key` text,
	`due_at` integer NOT NULL,
	`running_until` integer DEFAULT 0 NOT NULL,
	`repeat_at` integer,
	`sends` integer DEFAULT 0 NOT NULL,
	`attempts` integer DEFAULT 0 NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `outbox_key_unique` ON `outbox` (`key`);--> statement-breakpoint
CREATE INDEX `outbox_due` ON `outbox` (`due_at`);--> statement-breakpoint
CREATE TABLE `replies` (
	`sequence` integer PRIMARY KEY NOT NULL,
	`call_id` text NOT NULL,
	`at` integer NOT NULL,
	`reply` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `last_check` (
	`checked_at` integer NOT NULL,
	`problems` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `packs` (
	`position` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`id` text NOT NULL,
	`size` integer NOT NULL,
	`object_count` integer NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `reflog` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`ref` text NOT NULL,
	`before` text,
	`after` text,
	`is_forced` integer NOT NULL,
	`actor` text,
	`reason` text NOT NULL,
	`at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `reflog_ref` ON `reflog` (`ref`);--> statement-breakpoint
CREATE TABLE `refs` (
	`name` text PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`peeled` text
);
--> statement-breakpoint
CREATE TABLE `retired_packs` (
	`id` text PRIMARY KEY NOT NULL,
	`size` integer NOT NULL,
	`retired_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `fork_parent` (
	`id` text PRIMARY KEY NOT NULL,
	`was_private` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `forks` (
	`id` text PRIMARY KEY NOT NULL
);
--> statement-breakpoint
CREATE TABLE `release_assets` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`release_id` integer NOT NULL,
	`name` text NOT NULL,
	`file_id` text NOT NULL,
	`size` integer NOT NULL,
	`sha256` text NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `release_assets_file_id_unique` ON `release_assets` (`file_id`);--> statement-breakpoint
CREATE UNIQUE INDEX `release_assets_name` ON `release_assets` (`release_id`,`name`);--> statement-breakpoint
CREATE TABLE `releases` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`tag` text NOT NULL,
	`target` text,
	`name` text NOT NULL,
	`is_prerelease` integer NOT NULL,
	`author` text,
	`created_at` integer NOT NULL,
	`published_at` integer,
	`body` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `releases_tag_unique` ON `releases` (`tag`);--> statement-breakpoint
CREATE INDEX `releases_time` ON `releases` (`published_at`);--> statement-breakpoint
CREATE TABLE `stars` (
	`key` text PRIMARY KEY NOT NULL,
	`user` text NOT NULL,
	`starred_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `stars_time` ON `stars` (`starred_at`);--> statement-breakpoint
CREATE TABLE `deletion` (
	`at` integer PRIMARY KEY NOT NULL
);
--> statement-breakpoint
CREATE TABLE `repository` (
	`id` text PRIMARY KEY NOT NULL,
	`owner_id` text NOT NULL,
	`owner` text NOT NULL,
	`name` text NOT NULL,
	`format` text NOT NULL,
	`head` text NOT NULL,
	`description` text DEFAULT '' NOT NULL,
	`is_private` integer DEFAULT false NOT NULL,
	`is_archived` integer DEFAULT false NOT NULL,
	`created_at` integer NOT NULL,
	`pushed_at` integer,
	`ref_count` integer DEFAULT 0 NOT NULL,
	`epoch` integer DEFAULT 0 NOT NULL,
	`revision` integer DEFAULT 0 NOT NULL
);
--> statement-breakpoint
CREATE TABLE `lfs_locks` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`path` text NOT NULL,
	`holder` text,
	`locked_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `lfs_locks_path_unique` ON `lfs_locks` (`path`);--> statement-breakpoint
CREATE TABLE `remotes` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`kind` text NOT NULL,
	`url` text NOT NULL,
	`credentials` text,
	`interval_minutes` integer,
	`draft` text,
	`actor` text,
	`created_at` integer NOT NULL,
	`state` text DEFAULT 'queued' NOT NULL,
	`progress` text,
	`plan` text,
	`retries` integer DEFAULT 0 NOT NULL,
	`error` text,
	`ended_at` integer,
	`synced_at` integer
);
