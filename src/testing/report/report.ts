import type { Pair } from '../../fix/codec/pairs.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';

/** A message in a test's transcript. `sent` means from the client `session` to the venue, or to `peer` if there is one. */
export interface TranscriptMessage {
  readonly kind: 'sent' | 'received';
  readonly session: string;
  readonly peer?: string;
  readonly pairs: readonly Pair[];
  /** Set if its framing, BeginString, CompIDs or SendingTime are not those of the session. */
  readonly isOdd?: boolean;
  /** Names the fields, if the session speaks an exchange's FIX. */
  readonly dictionary?: Dictionary;
}

export type TranscriptEntry = TranscriptMessage | { readonly kind: 'note'; readonly text: string };

export interface Failure {
  /** `file:line:column` */
  readonly place: string;
  readonly statement: string;
  readonly message: string;
  readonly details: readonly string[];
  /** Failures with the same cause are reported together. */
  readonly cause?: string;
  /** The index in the transcript of the message that went wrong. */
  readonly markedAt?: number;
}

export interface Result {
  readonly name: string;
  readonly file: string;
  /** These three are set for a certification case. */
  readonly title?: string;
  readonly suite?: string;
  readonly level?: 'required' | 'advised';
  /** `warned` is a failure that does not fail the run. */
  readonly status: 'passed' | 'failed' | 'warned' | 'skipped';
  /** More detail on the status, such as why the test was skipped. */
  readonly remark?: string;
  readonly failure?: Failure;
  readonly durationMs: number;
  readonly transcript: readonly TranscriptEntry[];
}

/** The results of a script run or a certification. Every report format is rendered from this. */
export interface Report {
  readonly title: string;
  readonly kind?: 'certificate';
  /** Details of the run, such as versions and settings. */
  readonly properties: Readonly<Record<string, string>>;
  readonly results: readonly Result[];
}

/** Counts the results by status. `warned` is left out if there are none. */
export function tally(
  results: readonly Result[],
): Record<'passed' | 'failed' | 'skipped', number> & { warned?: number } {
  const count = (status: Result['status']): number => results.filter((result) => result.status === status).length;
  const warned = count('warned');
  return { passed: count('passed'), failed: count('failed'), skipped: count('skipped'), ...(warned > 0 && { warned }) };
}

/** Groups the failed and warned results by cause, in the order in which the causes first showed. */
export function groupByCause(results: readonly Result[]): Result[][] {
  const groups = new Map<string, Result[]>();
  for (const result of results) {
    const cause = result.failure && (result.failure.cause ?? result.name);
    if (cause !== undefined) groups.set(cause, [...(groups.get(cause) ?? []), result]);
  }
  return [...groups.values()];
}
