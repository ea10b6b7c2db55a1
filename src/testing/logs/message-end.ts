import { MAX_BODY_BYTES } from '../../fix/codec/framer.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { fullStartAt, type Start } from './message-start.js';
import { bodyLengthOf, isFramed, readPrinted, type Reading } from './printed-message.js';

export interface Extent extends Reading {
  /** Where the message's text ends. */
  readonly end: number;
  /** False when the text stops before CheckSum. */
  readonly complete: boolean;
}

/** The maximum number of values in one message that may look like a trailer. */
const MAX_FALSE_TRAILERS = 8;
const MAX_CACHED_PATTERNS = 64;
const TRAILER_BYTES = 7;

interface Patterns {
  readonly trailer: RegExp;
  /** The first group is a trailer, the second a line break, and the third what may be the start of another message. */
  readonly boundary: RegExp;
}

const cachedPatterns = new Map<string, Patterns>();

/** Reads the message at `start`. Undefined when more text is needed to tell where the message ends. */
export function readToEnd(
  dictionary: Dictionary,
  text: string,
  start: Start,
  isLast: boolean,
  isWire: boolean,
): Extent | undefined {
  const read = (end: number, complete: boolean): Extent => {
    const { pairs, framing } = readPrinted(dictionary, text.slice(start.at, end), start);
    return { pairs, framing, end, complete };
  };
  const boundary = firstBoundary(text, start);
  if (!boundary && !isLast) return undefined;
  const first = boundary?.isTrailer
    ? read(boundary.end, true)
    : read(trimmedEnd(text, start, boundary?.end ?? text.length), false);
  if (isFramed(first) || !(start.bodyLength <= MAX_BODY_BYTES)) return first;

  // A value may hold a line break, a trailer or a whole message, so a later trailer that fits BodyLength wins.
  const limit = start.body + (start.bodyLength + TRAILER_BYTES) * (start.delimiter.length + start.equals.length);
  const window = text.slice(0, limit);
  const { trailer } = patternsFor(start);
  trailer.lastIndex = first.end;
  for (let tries = 0; tries < MAX_FALSE_TRAILERS && trailer.test(window); tries++) {
    const longer = read(trailer.lastIndex, true);
    // A truncated line and the next message can add up to BodyLength by chance, so then the CheckSum must fit too.
    const holdsOneMessage = !text.slice(first.end, longer.end).includes(`8${start.equals}FIX`);
    if (isFramed(longer) || (longer.framing === 'wrongCheckSum' && holdsOneMessage)) return longer;
    if (!holdsOneMessage && bodyLengthOf(longer.pairs) > 2 * start.bodyLength) return first;
  }
  // A reader of a live pipe should not wait for the next message to see one whose password was masked.
  const hasEndedItsLine = first.complete && /[\r\n]/.test(window.slice(first.end));
  // On the wire only a data field can hold a trailer. A garbled message that waited would fall behind its answer.
  const hasEndedOnWire = isWire && first.complete && first.pairs.every(([tag]) => !dictionary.lengthTags[tag]);
  return isLast || (isWire ? hasEndedOnWire : hasEndedItsLine) || text.length >= limit ? first : undefined;
}

/** The first trailer, line break or start of another message. */
function firstBoundary(text: string, start: Start): { end: number; isTrailer: boolean } | undefined {
  const { boundary } = patternsFor(start);
  boundary.lastIndex = start.body - start.delimiter.length;
  for (let found; (found = boundary.exec(text));) {
    const [, trailer, lineBreak] = found;
    if (trailer) return { end: boundary.lastIndex, isTrailer: true };
    if (lineBreak || text.endsWith(start.delimiter, found.index) || fullStartAt(text, found.index))
      return { end: Math.max(found.index, start.body), isTrailer: false };
  }
  return undefined;
}

/** Leaves out the white space, or the closing quote or bracket, that the log put after a message with no trailer. */
function trimmedEnd(text: string, { at, delimiter }: Start, end: number): number {
  const printed = text.slice(at, end);
  const afterFields = printed.lastIndexOf(delimiter) + delimiter.length;
  return at + (/^(?:\\*["')\]}>]|\s*$)/.test(printed.slice(afterFields)) ? afterFields : printed.trimEnd().length);
}

function patternsFor({ delimiter, equals }: Start): Patterns {
  const key = equals + delimiter;
  const cached = cachedPatterns.get(key);
  if (cached) return cached;
  const [gap, sign] = [delimiter, equals].map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  const trailer = `${gap ?? ''}10${sign ?? ''}\\d{3}`;
  // With one field a line, the message goes on for as long as the lines are fields.
  const lineBreak = /[\r\n]/.test(delimiter) ? `${gap ?? ''}(?=\\d*[^\\d=])` : '[\\r\\n]';
  const patterns = {
    trailer: new RegExp(trailer, 'g'),
    boundary: new RegExp(`(${trailer})|(${lineBreak})|(8${sign ?? ''}FIX)`, 'g'),
  };
  if (cachedPatterns.size === MAX_CACHED_PATTERNS) cachedPatterns.clear();
  cachedPatterns.set(key, patterns);
  return patterns;
}
