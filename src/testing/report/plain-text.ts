import { printable } from '../../common/text.js';
import { ENVELOPE_TAGS } from '../../fix/codec/pairs.js';
import { showMessage } from '../../fix/dictionary/names.js';
import { Tag } from '../../fix/tags.js';
import { tally, type Failure, type TranscriptEntry, type Result } from './report.js';

const SHOWN = { all: 8, after: 3 };
const MARKS = { passed: 'ok  ', failed: 'FAIL', warned: 'warn', skipped: 'skip' };

/**
 * Masks passwords and makes control characters printable. Script lines need this too, because they may contain a
 * password.
 */
export function safeText(text: string): string {
  return printable(
    text
      .replaceAll('\x01', '|')
      .replace(/((?:(?<![\w.])|(?<=\^A|\\x01))(?:554|925|password|newpassword)\s*=\s*)(?:\\.|[^|])*/gi, '$1***'),
  );
}

/** The line leaves out the envelope, apart from MsgSeqNum, unless that is odd or `isWhole` is set. */
export function transcriptLine(entry: TranscriptEntry, isWhole = false): string {
  if (entry.kind === 'note') return `# ${safeText(entry.text)}`;
  const pairs = entry.pairs.filter(
    ([tag]) => isWhole || entry.isOdd || tag === Tag.MsgSeqNum || !ENVELOPE_TAGS.includes(tag),
  );
  return `${printable(entry.session)} ${entry.kind === 'sent' ? '>' : '<'} ${showMessage(pairs)}`;
}

/** The end of a transcript, or the part around the message that went wrong. */
function excerptOf(transcript: readonly TranscriptEntry[], markedAt: number | undefined): string[] {
  const end = Math.min(transcript.length, (markedAt ?? Infinity) + SHOWN.after + 1);
  const lines = transcript.slice(Math.max(0, end - SHOWN.all), end).map((entry) => `    ${transcriptLine(entry)}`);
  return lines.length > 0 ? [end < transcript.length ? '  Messages around it:' : '  Last messages:', ...lines] : [];
}

export function failureLines({ place, statement, message, details }: Failure): string[] {
  return [`${place}: ${message}`, `  ${statement}`, ...details.map((line) => `    ${line}`)].map(safeText);
}

/** A test's result for the terminal. A failure also shows its reason and the last messages. */
export function resultText({ name, status, remark, failure, durationMs, transcript }: Result): string {
  const heading =
    safeText(`${MARKS[status]} ${name}${remark ? `: ${remark}` : ''}`) +
    (status === 'skipped' ? '' : ` (${durationMs} ms)`);
  if (!failure) return heading;
  return [heading, '', ...failureLines(failure), ...excerptOf(transcript, failure.markedAt), ''].join('\n');
}

export function summaryLine(results: readonly Result[]): string {
  const { passed, failed, warned, skipped } = tally(results);
  return `${passed} passed, ${failed} failed${warned ? `, ${warned} warned` : ''}${skipped > 0 ? `, ${skipped} skipped` : ''}`;
}
