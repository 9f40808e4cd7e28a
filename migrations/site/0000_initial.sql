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
CREATE TABLE `grants` (
	`repo_id` text NOT NULL,
	`grantee_id` text NOT NULL,
	`level` text NOT NULL,
	PRIMARY KEY(`repo_id`, `grantee_id`)
);
--> statement-breakpoint
CREATE INDEX `grants_grantee` ON `grants` (`grantee_id`);--> statement-breakpoint
CREATE TABLE `owners` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`kind` text NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `removed` (
	`id` text PRIMARY KEY NOT NULL
);
--> statement-breakpoint
CREATE TABLE `repositories` (
	`id` text PRIMARY KEY NOT NULL,
	`owner_id` text NOT NULL,
	`owner` text NOT NULL,
	`name` text NOT NULL,
	`format` text NOT NULL,
	`head` text NOT NULL,
	`description` text NOT NULL,
	`is_private` integer NOT NULL,
	`is_archived` integer NOT NULL,
	`created_at` integer NOT NULL,
	`pushed_at` integer,
	`revision` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `repositories_owner` ON `repositories` (`owner_id`);