import winston from 'winston';
import { printable } from '../fix/text.js';
import type { Log } from '../session/host.js';

export const LOG_LEVELS = ['silent', 'error', 'warn', 'info', 'debug'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export const SILENT: Log = { info: () => undefined, warn: () => undefined };

/** The operational log, on standard error. One entry is one line, whatever a client put in it. */
export function createLog(level: LogLevel, format: 'text' | 'json'): Log {
  if (level === 'silent') return SILENT;
  const { combine, timestamp, json, printf } = winston.format;
  const line = printf(
    (entry) => `${String(entry.timestamp)} ${entry.level.padEnd(5)} ${printable(String(entry.message))}`,
  );
  return winston.createLogger({
    level,
    format: combine(timestamp(), format === 'json' ? json() : line),
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- winston types it as an interface
    transports: [new winston.transports.Console({ stderrLevels: [...LOG_LEVELS] })],
  });
}
