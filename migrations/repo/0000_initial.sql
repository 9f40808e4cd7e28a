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
CREATE TABLE `repository` (
	`id` text PRIMARY KEY NOT NULL,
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
	`epoch` integer DEFAULT 0 NOT NULL
);
--> statement-breakpoint
CREATE TABLE `lfs_locks` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`path` text NOT NULL,
	`holder` text,
	`locked_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `lfs_locks_path_unique` ON `lfs_locks` (`path`);