import { BEGIN_STRING, MsgType, Tag } from '../tags.js';
import { checksum, viewOf } from './bytes.js';
import type { DataFields } from './parser.js';
import { spanOf, textIn } from './span.js';
import { FieldWriter } from './writer.js';

// Helpers for messages as lists of tag-value pairs. Pairs are convenient but slow, so ordinary order flow avoids them.

export type Pair = readonly [tag: number, value: string];

export const ENVELOPE_TAGS: readonly number[] = [
  Tag.BeginString,
  Tag.BodyLength,
  Tag.MsgSeqNum,
  Tag.SenderCompID,
  Tag.SendingTime,
  Tag.TargetCompID,
  Tag.CheckSum,
];

const STARTS_WITH_TAG = /^-?\d{1,9}=/;

export function valueOf(pairs: readonly Pair[], tag: number): string | undefined {
  for (const pair of pairs) if (pair[0] === tag) return pair[1];
  return undefined;
}

/**
 * Splits a message into pairs without validating it. Text between two delimiters is appended to the previous value if
 * it does not start with `tag=`, or if it lies within the declared length of a data field.
 */
export function splitPairs({ lengthTags }: DataFields, text: string, delimiter = '\x01'): Pair[] {
  const pairs: [number, string][] = [];
  let dataLength = 0;
  for (const piece of (text.endsWith(delimiter) ? text.slice(0, -delimiter.length) : text).split(delimiter)) {
    const last = pairs[pairs.length - 1];
    const tag = STARTS_WITH_TAG.test(piece) ? piece.slice(0, piece.indexOf('=')) : undefined;
    if (last && last[1].length + piece.length < dataLength) last[1] += `\x01${piece}`;
    else if (tag !== undefined) {
      const lengthTag = lengthTags[Number(tag)];
      dataLength = last && last[0] === lengthTag ? Number(last[1]) : 0;
      pairs.push([Number(tag), piece.slice(tag.length + 1)]);
    } else if (last) last[1] += delimiter + piece;
  }
  return pairs;
}

export function joinPairs(pairs: readonly Pair[]): string {
  return pairs.map(([tag, value]) => `${tag}=${value}\x01`).join('');
}

export function checksumOf(wire: string): string {
  return String(checksum(viewOf(Buffer.from(wire, 'latin1')), 0, wire.length)).padStart(3, '0');
}

/** Adds BeginString, BodyLength and CheckSum to `pairs`, which must start with MsgType. Returns the wire text. */
export function framePairs(pairs: readonly Pair[], beginString = BEGIN_STRING): string {
  return frameFields(joinPairs(pairs), beginString);
}

/** Like framePairs(), for fields that are already wire text. */
export function frameFields(fields: string, beginString: string): string {
  const writer = new FieldWriter(0).beginFrame(spanOf(`8=${beginString}\x01`));
  return textIn(writer.encoded(fields).endFrame());
}

const USER_REQUEST = 'BE';

export function maskSecrets(pairs: readonly Pair[]): Pair[] {
  const signsOn = [MsgType.Logon, USER_REQUEST].includes(valueOf(pairs, Tag.MsgType) ?? '');
  return pairs.map(([tag, value]) => {
    if (tag === Tag.Password || tag === Tag.NewPassword) return [tag, '***'];
    return [tag, tag === Tag.SecureData || (tag === Tag.RawData && signsOn) ? '*'.repeat(value.length) : value];
  });
}
