import { checksumOf, joinPairs, splitPairs, valueOf, type Pair } from '../../fix/codec/pairs.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { Tag } from '../../fix/tags.js';
import { unescapesFor } from './escapes.js';

export const SOH = '\x01';

/** How a log prints the SOH and the equals signs of one message. */
export interface Punctuation {
  readonly delimiter: string;
  readonly equals: string;
}

/**
 * How a message's BodyLength and CheckSum compare with its fields.
 * - `right`: both are right.
 * - `printed`: both are right if the printed delimiter is counted in place of SOH.
 * - `wrongCheckSum`, `wrongLength`: that field is wrong either way.
 * - `absent`: the message has no BeginString or no CheckSum.
 */
export type Framing = 'right' | 'printed' | 'wrongCheckSum' | 'wrongLength' | 'absent';

export interface Reading {
  readonly pairs: readonly Pair[];
  readonly framing: Framing;
}

/**
 * The maximum number of apparent fields to treat as part of a Text, as in `Bad price, 44=0`. The limit is low because
 * each attempt could hide a wrong CheckSum.
 */
const MAX_FIELDS_IN_TEXT = 4;

export const isFramed = ({ framing }: Reading): boolean => framing === 'right' || framing === 'printed';

/** The fields of a printed message. Where its text can be read in several ways, BodyLength and CheckSum decide. */
export function readPrinted(dictionary: Dictionary, text: string, { delimiter, equals }: Punctuation): Reading {
  const printed = splitPairs(dictionary, equals === '=' ? text : text.replaceAll(equals, '='), delimiter);
  const judge = (pairs: readonly Pair[]): Reading => ({ pairs, framing: framingOf(pairs, delimiter) });
  const literal = judge(printed);
  if (literal.framing === 'right') return literal;
  const readings = unescapesFor(text, delimiter + equals).map((unescape) =>
    judge(printed.map(([tag, value]) => [tag, unescape(value)])),
  );
  const longerTexts = (): Reading[] => readings.flatMap(({ pairs }) => withLongerText(pairs, delimiter).map(judge));
  return (
    readings.find(isFramed) ??
    longerTexts().find(isFramed) ??
    readings.find(({ framing }) => framing === 'wrongCheckSum') ??
    readings[0] ??
    literal
  );
}

/** The number of bytes that BodyLength counts, for fields that start with BeginString and BodyLength. */
export function bodyLengthOf(pairs: readonly Pair[]): number {
  let length = 0;
  for (const [tag, value] of pairs.slice(2, pairs.at(-1)?.[0] === Tag.CheckSum ? -1 : undefined))
    length += String(tag).length + value.length + 2;
  return length;
}

function framingOf(pairs: readonly Pair[], delimiter: string): Framing {
  const [trailerTag, checkSum] = pairs.at(-1) ?? [];
  if (pairs[0]?.[0] !== Tag.BeginString || trailerTag !== Tag.CheckSum) return 'absent';
  const declared = Number(pairs[1]?.[1]);
  const length = bodyLengthOf(pairs);
  const front = joinPairs(pairs.slice(0, -1));
  if (declared === length && checkSum === checksumOf(front)) return 'right';
  const printedLength = length + (pairs.length - 3) * (delimiter.length - 1);
  if (declared !== length && declared !== printedLength) return 'wrongLength';
  return checkSum === checksumOf(front.replaceAll(SOH, () => delimiter)) ? 'printed' : 'wrongCheckSum';
}

/** The message again for each number of fields after Text that may really be part of the Text. */
function withLongerText(pairs: readonly Pair[], delimiter: string): Pair[][] {
  const at = pairs.findIndex(([tag]) => tag === Tag.Text);
  if (at < 0 || delimiter === SOH) return [];
  const following = pairs.slice(at + 1, -1).slice(0, MAX_FIELDS_IN_TEXT);
  let text = valueOf(pairs, Tag.Text) ?? '';
  return following.map(([tag, value], index) => {
    text += `${delimiter}${tag}=${value}`;
    return pairs.toSpliced(at, index + 2, [Tag.Text, text]);
  });
}
