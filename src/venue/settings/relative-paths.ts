import { existsSync } from 'node:fs';
import path from 'node:path';
import { isExchangePath } from './exchange-files.js';

/** The settings that name a file to read. Keys are in lower case, and `*` stands for each entry of a list. */
const FILE_KEYS = [
  'exchange',
  'sessions.*.exchange',
  'sessions.*.dialect.dictionary',
  'listen.tls.cert',
  'listen.tls.key',
  'listen.tls.clientca',
  'replay.file',
];

/** Resolves a relative path: in the working folder if the file is there, and otherwise beside the file `namedIn`. */
export function locate(file: string, namedIn: string): string {
  if (path.isAbsolute(file) || existsSync(file)) return file;
  const beside = path.join(path.dirname(namedIn), file.replaceAll('\\', '/'));
  return existsSync(beside) ? beside : file;
}

/** Resolves every file path in settings that were read from the file `namedIn`, before they are validated. */
export function withFilesLocated(value: unknown, namedIn: string, at: readonly string[] = []): unknown {
  const key = at.join('.');
  // The name of a built-in exchange is no path, even if a folder has that name.
  if (typeof value === 'string' && key.endsWith('exchange') && !isExchangePath(value)) return value;
  if (typeof value === 'string') return FILE_KEYS.includes(key) ? locate(value, namedIn) : value;
  const mayHoldFile = at.length === 0 || FILE_KEYS.some((each) => each.startsWith(`${key}.`));
  if (!mayHoldFile || typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((entry) => withFilesLocated(entry, namedIn, [...at, '*']));
  return Object.fromEntries(
    Object.entries(value).map(([name, each]) => [
      name,
      withFilesLocated(each, namedIn, [...at, name.trim().toLowerCase()]),
    ]),
  );
}
