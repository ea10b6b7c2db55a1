import { safeText } from '../report/plain-text.js';

const SECRET_COLUMN = /(?:554|925|password)\s*=\s*\$\{\s*(\w+)/gi;
/** A report masks everything that follows `password=`, so a name must not have that form. */
const MASKED_FIELD = /(?<=\b(?:554|925|password|newpassword))\s*=\s*\*\*\*/gi;

/**
 * Names each row of a `cases` table by its values, with passwords masked. Rows that would share a name also get their
 * number, because a CI server shows only one of two tests with the same name. `lines` are the script's statements.
 */
export function caseNames(rows: readonly ReadonlyMap<string, string>[], lines: readonly string[]): string[] {
  const secrets = new Set(
    lines.flatMap((line) => [...line.matchAll(SECRET_COLUMN)].map(([, name]) => name?.toLowerCase())),
  );
  const cell = ([name, value]: readonly [string, string]): string =>
    safeText(`${name}=${secrets.has(name) ? '***' : value}`).replace(MASKED_FIELD, ': ***');
  const names = rows.map((row) => [...row].map(cell).join(', '));
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return names.map((name, index) => (counts.get(name) === 1 ? name : `${name}, row ${index + 1}`));
}
