import { digitsAt, EQUALS, MINUS, SOH, textAt } from './bytes.js';
import type { Dictionary } from './dictionary/dictionary.js';
import { Tag } from './tags.js';
import { timestampAt } from './time.js';

/** Stands in for the tag of a field that validation was told to ignore. */
export const IGNORED = -0x3fffffff;

/** Where a message's fields lie in its bytes. No string is made until a field is read. */
interface FieldIndex {
  readonly bytes: Buffer;
  readonly tags: number[];
  /** Two offsets a field: the start and the end of its value. */
  readonly spans: number[];
  /** Entries by the position of their group's count. Validation fills it in. */
  groups: Map<number, Fields[]> | undefined;
}

/** A run of fields: a whole message, or one entry of a repeating group. */
export class Fields {
  constructor(
    readonly index: FieldIndex,
    readonly from: number,
    readonly to: number,
  ) {}

  has(tag: number): boolean {
    return this.find(tag) >= 0;
  }

  text(tag: number): string | undefined {
    const position = this.find(tag);
    return position < 0 ? undefined : this.textAt(position);
  }

  /** Undefined when the field is absent or is not plain digits. */
  count(tag: number): number | undefined {
    const position = this.find(tag);
    const value = position < 0 ? -1 : digitsAt(this.index.bytes, this.startAt(position), this.endAt(position));
    return value < 0 || value > Number.MAX_SAFE_INTEGER ? undefined : value;
  }

  flag(tag: number): boolean {
    return this.text(tag) === 'Y';
  }

  /** Epoch milliseconds. Undefined when the field is absent or is not a timestamp. */
  time(tag: number): number | undefined {
    const position = this.find(tag);
    const ms = position < 0 ? NaN : timestampAt(this.index.bytes, this.startAt(position), this.endAt(position));
    return Number.isNaN(ms) ? undefined : ms;
  }

  group(countTag: number): readonly Fields[] {
    return this.index.groups?.get(this.find(countTag)) ?? [];
  }

  entries(): [tag: number, value: string][] {
    const entries: [number, string][] = [];
    for (let position = this.from; position < this.to; position++) {
      if (this.tagAt(position) !== IGNORED) entries.push([this.tagAt(position), this.textAt(position)]);
    }
    return entries;
  }

  tagAt(position: number): number {
    return this.index.tags[position] ?? IGNORED;
  }

  textAt(position: number): string {
    return textAt(this.index.bytes, this.startAt(position), this.endAt(position));
  }

  startAt(position: number): number {
    return this.index.spans[position * 2] ?? 0;
  }

  endAt(position: number): number {
    return this.index.spans[position * 2 + 1] ?? 0;
  }

  private find(tag: number): number {
    const { tags } = this.index;
    for (let position = this.from; position < this.to; position++) if (tags[position] === tag) return position;
    return -1;
  }
}

export class Message extends Fields {
  readonly msgType: string;

  constructor(index: FieldIndex) {
    super(index, 0, index.tags.length);
    this.msgType = this.textAt(2);
  }
}

const MAX_TAG_DIGITS = 9;

/** Indexes one framed message. Returns the reason instead when it is garbled. */
export function parseMessage(dictionary: Dictionary, bytes: Buffer, start = 0, end = bytes.length): Message | string {
  const tags: number[] = [];
  const spans: number[] = [];
  for (let at = start; at < end;) {
    // A negative tag is well formed enough to earn a Reject that names it.
    const negative = bytes[at] === MINUS;
    const digits = negative ? at + 1 : at;
    let equals = digits;
    while (equals < end && bytes[equals] !== EQUALS) equals++;
    const tag = equals === end || equals - digits > MAX_TAG_DIGITS ? -1 : digitsAt(bytes, digits, equals);
    if (tag < 0) return `field ${tags.length + 1} does not start with a tag number and "="`;

    const value = equals + 1;
    const lengthTag = tag < dictionary.lengthTags.length ? dictionary.lengthTags[tag] : undefined;
    at = lengthTag === undefined ? value : value + dataLength(bytes, tags, spans, lengthTag);
    // Data that does not end where its length says is read to the next SOH, and validation rejects it.
    if (at !== value && (at >= end - 1 || bytes[at] !== SOH)) at = value;
    while (at < end && bytes[at] !== SOH) at++;
    tags.push(negative ? 0 - tag : tag);
    spans.push(value, at++);
  }
  if (tags[2] !== Tag.MsgType) return 'MsgType(35) must be the third field';
  return new Message({ bytes, tags, spans, groups: undefined });
}

/** How far back a data field's length may stand. FIX puts it directly before; some engines sort fields by tag. */
const LENGTH_LOOKBACK = 64;

/** The length that the fields before `position` declare for a data field, or -1. */
export function declaredLength(index: Omit<FieldIndex, 'groups'>, position: number, lengthTag: number): number {
  for (let at = position - 1; at >= 0 && at >= position - LENGTH_LOOKBACK; at--) {
    if (index.tags[at] === lengthTag)
      return digitsAt(index.bytes, index.spans[at * 2] ?? 0, index.spans[at * 2 + 1] ?? 0);
  }
  return -1;
}

function dataLength(bytes: Buffer, tags: number[], spans: number[], lengthTag: number): number {
  return Math.max(0, declaredLength({ bytes, tags, spans }, tags.length, lengthTag));
}
