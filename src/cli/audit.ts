import { Auditor } from '../audit/auditor.js';
import { Coverage } from '../audit/coverage.js';
import type { Finding } from '../audit/findings.js';
import { builtInDictionary } from '../fix/dictionary/built-in.js';
import { fromWire, printable } from '../fix/text.js';
import { readLog } from '../logs/scanner.js';
import { prepareReports, writeFile } from '../report/files.js';

export async function audit(logs: readonly string[], { json }: { readonly json?: string }): Promise<void> {
  prepareReports({ json });
  const dictionary = builtInDictionary();
  const coverage = new Coverage();
  const findings: Finding[] = [];
  let messages = 0;
  for (const log of logs) {
    // Two logs may be the two ends of one session, so each is judged alone.
    const auditor = new Auditor(dictionary);
    for await (const batch of readLog(dictionary, log === '-' ? undefined : log)) {
      for (const { pairs, line } of batch) {
        auditor.see(pairs, `${log}:${line}`);
        coverage.see(pairs);
        messages++;
      }
    }
    for (const finding of auditor.take(true))
      findings.push({ ...finding, party: fromWire(finding.party), text: fromWire(finding.text) });
  }
  const { exercised, neverExercised } = coverage;
  for (const { place, rule, party, text } of findings) console.log(printable(`${place}: ${rule}: ${party}: ${text}`));
  if (neverExercised.length > 0) console.log(`Never exercised: ${neverExercised.join(', ')}.`);
  console.log(`Messages: ${messages}. Findings: ${findings.length}.`);
  writeFile(
    json,
    () => `${JSON.stringify({ formatVersion: 1, messages, findings, exercised, neverExercised }, undefined, 1)}\n`,
  );
  process.exitCode = findings.length > 0 ? 1 : 0;
}
