import { fromWire } from '../../common/text.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { ExchangeHint } from '../logs/exchange-hint.js';
import { LogReader } from '../logs/log-reader.js';
import type { Note } from '../logs/notes.js';
import { type LogPart, Survey } from '../logs/survey.js';
import type { Coverage } from './coverage.js';
import { ExchangeChecks } from './exchange-checks.js';
import type { Finding } from './findings.js';
import { auditPart } from './log-audit.js';

/** Further findings of one log are only counted, so that memory stays bounded. */
const MAX_LISTED_FINDINGS = 10_000;

export interface LogResult {
  readonly messages: number;
  readonly findingCount: number;
  readonly findings: readonly Finding[];
  readonly notes: readonly (Note & { readonly place: string })[];
}

/** Audits one log file, or standard input for `-`. With `content`, `log` is only its name. */
export async function auditLog(
  log: string,
  coverage: Coverage,
  content?: Buffer,
  exchange?: Exchange,
): Promise<LogResult> {
  const dictionary = builtInDictionary();
  const reader = new LogReader(dictionary, log === '-' ? undefined : log, content);
  const survey = new Survey(dictionary);
  const checks = exchange && new ExchangeChecks(exchange);
  const hint = exchange ? undefined : new ExchangeHint();
  const findings: Finding[] = [];
  let findingCount = 0;
  const check = (part: LogPart | undefined): void => {
    for (const { entries } of part?.sessions ?? [])
      for (const compId of [entries[0]?.sender, entries[0]?.target]) hint?.see(compId ?? '');
    for (const finding of part ? auditPart(log, part, coverage, checks) : [])
      if (++findingCount <= MAX_LISTED_FINDINGS)
        findings.push({ ...finding, party: fromWire(finding.party), text: fromWire(finding.text) });
  };
  for await (const batch of reader.batches()) for (const item of batch) check(survey.add(item));
  check(survey.finish());
  const notes = [...reader.notes(), ...survey.notes(), ...(hint?.notes() ?? [])];
  if (findingCount > findings.length)
    notes.push({ kind: 'findings', text: `Only the first ${findings.length} of ${findingCount} findings are listed.` });
  return {
    messages: reader.messageCount,
    findingCount,
    findings,
    notes: notes.map((note) => ({ place: log, ...note })),
  };
}
