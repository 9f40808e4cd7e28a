import { isLogLevel, type LogLevel } from "./log.ts";

/** As they arrive: from secrets, variables or .dev.vars. */
export interface Variables {
  readonly AUTH_ADMIN_TOKEN?: string;
  readonly OPEN_ACCESS?: string | boolean;
  readonly ALLOW_PRIVATE_TARGETS?: string | boolean;
  readonly LOG_LEVEL?: string;
}

export interface Settings {
  readonly adminToken: string | undefined;
  readonly openAccess: boolean;
  readonly allowPrivateTargets: boolean;
  readonly logLevel: LogLevel;
}

function normalized(value: string | boolean | undefined): string {
  return `${value}`.trim().toLowerCase();
}

export function readSettings(variables: Variables): Settings {
  const level = normalized(variables.LOG_LEVEL);
  return {
    adminToken: variables.AUTH_ADMIN_TOKEN?.trim() || undefined,
    openAccess: normalized(variables.OPEN_ACCESS) === "true",
    allowPrivateTargets: normalized(variables.ALLOW_PRIVATE_TARGETS) === "true",
    logLevel: isLogLevel(level) ? level : "info",
  };
}
