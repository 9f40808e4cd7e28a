const LEVELS = ["debug", "info", "warn", "error"] as const;

export type LogLevel = (typeof LEVELS)[number];

/** Writes one line of JSON. Never pass a secret, a header or a URL with its query. */
export type Log = Record<LogLevel, (event: string, fields?: Record<string, unknown>) => void>;

export function isLogLevel(name: string): name is LogLevel {
  return LEVELS.some((level) => level === name);
}

function withErrors(_key: string, value: unknown): unknown {
  return value instanceof Error ? (value.stack ?? String(value)) : value;
}

export function createLog(threshold: LogLevel): Log {
  const writer = (level: LogLevel): Log[LogLevel] => {
    const isWanted = LEVELS.indexOf(level) >= LEVELS.indexOf(threshold);
    return (event, fields) => {
      if (isWanted) console[level](JSON.stringify({ level, event, ...fields }, withErrors));
    };
  };
  return { debug: writer("debug"), info: writer("info"), warn: writer("warn"), error: writer("error") };
}
