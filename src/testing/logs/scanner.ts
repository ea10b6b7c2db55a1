import { MAX_BODY_BYTES } from '../../fix/codec/framer.js';
import { valueOf } from '../../fix/codec/pairs.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { Tag } from '../../fix/tags.js';
import { readToEnd } from './message-end.js';
import {
  fullStartAt,
  isBeginStringAt,
  LONGEST_START,
  partialStartAt,
  POSSIBLE_START,
  WIRE_START,
} from './message-start.js';
import { Places, type Place } from './place.js';
import { bodyLengthOf, type Reading } from './printed-message.js';

export interface LoggedMessage extends Reading {
  readonly place: Place;
  /** For a capture: bytes of its stream are missing just before it, which may have held any number of messages. */
  readonly followsHole?: boolean;
  /** False when the text stops before CheckSum. */
  readonly complete: boolean;
  /** Whether the text stops inside a field, so that the last value may be only the start of the real one. */
  readonly endsMidField: boolean;
}

/** Marks the place of an `8=FIX` that could not be read, or of bytes that a capture lacks. */
export const UNREADABLE = 'unreadable';
export type LogItem = LoggedMessage | typeof UNREADABLE;

/** Whether a message has lost part of its body. One that lacks only its CheckSum, or has no BodyLength, has not. */
export function isTruncated({ pairs, complete, endsMidField }: LoggedMessage): boolean {
  if (complete || pairs[0]?.[0] !== Tag.BeginString || pairs[1]?.[0] !== Tag.BodyLength) return false;
  if (pairs.at(-1)?.[0] === Tag.CheckSum) return false;
  const missing = Number(pairs[1][1]) - bodyLengthOf(pairs);
  return missing > 0 || (missing < 0 && endsMidField);
}

/** Once this much of a message has arrived, the scanner stops waiting for its end. */
const MAX_HELD_BYTES = 2 * MAX_BODY_BYTES;

/** Finds FIX messages in any text, as it arrives, whatever stands around them and whichever way SOH is shown. */
export class Scanner {
  private text = '';
  /** Where scanning goes on. The character before it is kept, because a start depends on what precedes it. */
  private at = 0;
  private line = 1;

  /**
   * `onUnreadable` is told the line of each `8=FIX` that starts no message. With `isWire`, the text is the bytes of a
   * connection. Only a message with SOH counts then, because other protocols may carry printed messages.
   */
  constructor(
    private readonly dictionary: Dictionary,
    private readonly onUnreadable: (line: number) => void = () => undefined,
    private readonly places = new Places(),
    private readonly isWire = false,
  ) {}

  /** `wire` has one character a byte. With `isLast`, nothing is held back. */
  *push(wire: string, isLast: boolean): Generator<LoggedMessage> {
    const text = (this.text += wire);
    while (this.moveToStart()) {
      const { at, line } = this;
      const full = fullStartAt(text, at);
      const start = full ?? partialStartAt(text, at);
      if (!full && !isLast && !this.hasWholeStart(start ? 1 : 2)) break;
      const mayWait = !isLast && text.length - at <= MAX_HELD_BYTES;
      const extent = start && readToEnd(this.dictionary, text, start, !mayWait, this.isWire);
      if (start && !extent) break;
      if (extent && (extent.complete || valueOf(extent.pairs, Tag.MsgType))) {
        const { pairs, framing, complete, end } = extent;
        const place = this.places.ofNextMessage(line);
        yield { place, pairs, framing, complete, endsMidField: !complete && !text.endsWith(start.delimiter, end) };
      } else if (start || isBeginStringAt(text, at)) this.onUnreadable(line);
      this.moveTo(extent?.end ?? at + 1);
    }
    // What follows a hole in a capture does not continue this text.
    this.text = isLast ? '' : text.slice(Math.max(this.at - 1, 0));
    this.at = isLast ? 0 : Math.min(this.at, 1);
  }

  /** False when the text holds no further start. The last characters then wait, because they may begin one. */
  private moveToStart(): boolean {
    const pattern = this.isWire ? WIRE_START : POSSIBLE_START;
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    this.moveTo(found?.index ?? this.text.length - LONGEST_START);
    return found !== null;
  }

  /** Whether more text could not change how the start is read. A line break may be the delimiter, so it can take two. */
  private hasWholeStart(lineBreaks: number): boolean {
    const ahead = this.text.slice(this.at, this.at + LONGEST_START);
    return ahead.length === LONGEST_START || ahead.split('\n').length > lineBreaks;
  }

  private moveTo(next: number): void {
    const { text } = this;
    for (let { at } = this; at < next; at++) {
      const char = text[at];
      if (char === '\n' || (char === '\r' && text[at + 1] !== '\n' && at + 1 < text.length)) this.line++;
    }
    this.at = Math.max(this.at, next);
  }
}
