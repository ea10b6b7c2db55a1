import { printable } from '../common/text.js';
import { auditLog, type LogResult } from '../testing/audit/audit-file.js';
import { Coverage } from '../testing/audit/coverage.js';
import { formatNote } from '../testing/logs/notes.js';
import { prepareReports, writeFile } from '../testing/report/files.js';
import { ExchangeFinder } from '../venue/settings/session-exchanges.js';

export interface AuditFlags {
  readonly json?: string;
  readonly exchange?: string;
}

export async function audit(logs: readonly string[], flags: AuditFlags): Promise<void> {
  const { json } = flags;
  const exchange = new ExchangeFinder().of(flags);
  prepareReports({ json });
  const coverage = new Coverage(exchange);
  const results: LogResult[] = [];
  // Each log is audited separately, because two logs may be the two ends of the same session.
  for (const log of logs) results.push(await auditLog(log, coverage, undefined, exchange));
  const findings = results.flatMap((result) => result.findings);
  const notes = results.flatMap((result) => result.notes);
  const messages = results.reduce((sum, result) => sum + result.messages, 0);
  const findingCount = results.reduce((sum, result) => sum + result.findingCount, 0);
  const { exercised, neverExercised } = coverage;
  for (const { place, rule, party, text } of findings) console.log(printable(`${place}: ${rule}: ${party}: ${text}`));
  for (const note of notes) console.log(printable(formatNote(note.place, note)));
  if (neverExercised.length > 0) console.log(`Never exercised: ${neverExercised.join(', ')}.`);
  console.log(`Messages: ${messages}. Findings: ${findingCount}.`);
  writeFile(
    json,
    () =>
      `${JSON.stringify({ formatVersion: 1, messages, findings, notes, exercised, neverExercised }, undefined, 1)}\n`,
  );
  process.exitCode = findingCount > 0 ? 1 : 0;
}
