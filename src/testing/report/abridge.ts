import type { Pair } from '../../fix/codec/pairs.js';
import type { Result, TranscriptEntry } from './report.js';

/** What a field costs besides its value, in memory and in a report. */
const FIELD_SIZE = 30;
const MAX_MESSAGE_SIZE = 20_000;
const MAX_TEXT_LENGTH = 2500;

/** Roughly how many characters a message takes in a report. */
export function sizeOf(pairs: readonly Pair[]): number {
  return pairs.reduce((sum, [, value]) => sum + value.length + FIELD_SIZE, 0);
}

export function sizeOfTranscript(transcript: readonly TranscriptEntry[]): number {
  return transcript.reduce((sum, entry) => sum + (entry.kind === 'note' ? entry.text.length : sizeOf(entry.pairs)), 0);
}

export function abridgeText(text: string): string {
  const excess = text.length - MAX_TEXT_LENGTH;
  if (excess <= 0) return text;
  // A slice would keep the whole text in memory, so the start is copied.
  return `${structuredClone(text.slice(0, MAX_TEXT_LENGTH))}… (${excess} more characters are left out)`;
}

/**
 * Cuts a transcript down to about `maxSize`. The messages nearest to the start, to the end and to `marked` are kept.
 * A note stands for each run of messages that is left out.
 */
export function abridgeTranscript(
  whole: readonly TranscriptEntry[],
  marked: TranscriptEntry | undefined,
  maxSize: number,
): TranscriptEntry[] {
  const markedAt = marked ? whole.indexOf(marked) : Infinity;
  const distanceOf = (index: number): number => Math.min(index + 1, whole.length - index, Math.abs(index - markedAt));
  const kept = new Set<number>();
  let room = maxSize;
  for (const [index, entry] of [...whole.entries()].sort(([a], [b]) => distanceOf(a) - distanceOf(b))) {
    const size = sizeOfTranscript([entry]);
    if (size > Math.min(room, MAX_MESSAGE_SIZE) && entry.kind !== 'note') continue;
    kept.add(index);
    room -= size;
  }
  const transcript: TranscriptEntry[] = [];
  let leftOut = 0;
  for (const [index, entry] of whole.entries()) {
    if (kept.has(index)) transcript.push(entry);
    leftOut = kept.has(index) ? 0 : leftOut + 1;
    if (leftOut > 0 && (kept.has(index + 1) || index === whole.length - 1)) transcript.push(leftOutNote(leftOut));
  }
  return transcript;
}

/** Shortens a result's texts and its transcript. */
export function abridge(result: Result, maxSize: number): Result {
  const { remark, failure } = result;
  const marked = result.transcript[failure?.markedAt ?? -1];
  const transcript = abridgeTranscript(result.transcript, marked, maxSize);
  return {
    ...result,
    remark: remark && abridgeText(remark),
    failure: failure && {
      ...failure,
      message: abridgeText(failure.message),
      details: failure.details.map(abridgeText),
      cause: failure.cause && abridgeText(failure.cause),
      markedAt: marked && transcript.includes(marked) ? transcript.indexOf(marked) : undefined,
    },
    transcript,
  };
}

function leftOutNote(count: number): TranscriptEntry {
  const what = count === 1 ? '1 message is' : `${count} messages are`;
  return { kind: 'note', text: `${what} left out here, to keep the report small.` };
}
