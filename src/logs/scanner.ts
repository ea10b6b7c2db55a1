import { createReadStream } from 'node:fs';
import type { Dictionary } from '../fix/dictionary/dictionary.js';
import { MAX_BODY_BYTES } from '../fix/framer.js';
import { splitPairs, type Pair } from '../fix/pairs.js';
import { toWire, utf16Of } from '../fix/text.js';
import { causeOf, InputError } from '../settings/input-error.js';

export interface LoggedMessage {
  readonly line: number;
  readonly pairs: readonly Pair[];
  /** False when the text stops before CheckSum. */
  readonly complete: boolean;
}

const DELIMITER = String.raw`\x01|\^A| \| |\||<SOH>|\\x01|\\001|\xe2\x90\x81`;
/** A whole message, or one that has been cut down to start at MsgType. */
const START = new RegExp(
  String.raw`(?<!\d)(?:8=FIX[\w.]*(${DELIMITER})(?:9=(\d+)\1)?|35=\w{1,2}(${DELIMITER})(?=\d+=))`,
  'g',
);
const LONGEST_START = 64;

/** Finds FIX messages in any text, as it arrives, whatever stands around them and whichever way SOH is shown. */
export class Scanner {
  private text = '';
  private line = 1;

  constructor(private readonly dictionary: Dictionary) {}

  /** `wire` has one character a byte. With `isLast`, nothing is held back. */
  *push(wire: string, isLast: boolean): Generator<LoggedMessage> {
    const text = this.text + wire;
    let at = 0;
    const moveTo = (next: number): void => {
      for (; at < next; at++)
        if (text[at] === '\n' || (text[at] === '\r' && text[at + 1] !== '\n' && at + 1 < text.length)) this.line++;
    };
    for (;;) {
      START.lastIndex = at;
      const start = START.exec(text);
      moveTo(start?.index ?? Math.max(at, text.length - LONGEST_START));
      const end = start && endOf(text, start, isLast || text.length - at > 2 * MAX_BODY_BYTES);
      if (!end) break;
      const delimiter = start[1] ?? start[3] ?? '\x01';
      yield {
        line: this.line,
        pairs: splitPairs(this.dictionary, text.slice(at, end.at), delimiter),
        complete: end.complete,
      };
      moveTo(end.at);
    }
    this.text = text.slice(at);
  }
}

/** Undefined when more text is needed to tell. */
function endOf(text: string, start: RegExpExecArray, isLast: boolean): { at: number; complete: boolean } | undefined {
  const delimiter = start[1] ?? start[3] ?? '\x01';
  const body = start.index + start[0].length;
  const escaped = delimiter.replace(/[\\^|]/g, '\\$&');
  // BodyLength is trusted when it is right, because a value may hold a line break, or data that looks like a trailer.
  const declared = body + Number(start[2]);
  if (
    text.startsWith(`${delimiter}10=`, declared - delimiter.length) &&
    /^\d{3}/.test(text.slice(declared + 3, declared + 6))
  )
    return { at: declared + 6, complete: true };
  const boundary = new RegExp(`${escaped}10=\\d{3}|(?=[\\r\\n]|(?<=${escaped})8=FIX)`, 'g');
  boundary.lastIndex = body - delimiter.length;
  const found = boundary.exec(text);
  const complete = Boolean(found?.[0]);
  if (!isLast && (!found || (!complete && declared + 6 > text.length && declared - body <= MAX_BODY_BYTES)))
    return undefined;
  const at = found ? found.index + found[0].length : text.length;
  return { at: complete ? at : start.index + text.slice(start.index, at).trimEnd().length, complete };
}

/** The messages of a file, or of standard input, a batch at a time. Throws an InputError when there is none. */
export async function* readLog(dictionary: Dictionary, file: string | undefined): AsyncGenerator<LoggedMessage[]> {
  const name = file ?? 'standard input';
  const scanner = new Scanner(dictionary);
  let decoder: InstanceType<typeof TextDecoder> | 'bytes' | undefined;
  let count = 0;
  try {
    for await (const chunk of (file === undefined ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>) {
      const utf16 = decoder ? undefined : utf16Of(chunk);
      decoder ??= utf16 ? new TextDecoder(utf16) : 'bytes';
      const batch = [
        ...scanner.push(
          decoder === 'bytes' ? chunk.toString('latin1') : toWire(decoder.decode(chunk, { stream: true })),
          false,
        ),
      ];
      count += batch.length;
      yield batch;
    }
  } catch (error) {
    throw new InputError(`${name}: cannot be read: ${causeOf(error)}.`);
  }
  const rest = [...scanner.push('', true)];
  if (count + rest.length === 0)
    throw new InputError(
      `${name}: holds no FIX message. One starts with 8=FIX or 35=, and has SOH, | or ^A between its fields.`,
    );
  yield rest;
}
