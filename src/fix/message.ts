import { digitsAt, EQUALS, MINUS, SOH, textAt, ZERO } from './bytes.js';
import type { Dictionary } from './dictionary/dictionary.js';
import { Tag } from './tags.js';
import { timestampAt } from './time.js';

/** Stands in for the tag of a field that validation was told to ignore. */
export const IGNORED = -0x3fffffff;

/** Where a message's fields lie in its bytes. No string is made until a field is read. */
interface FieldIndex {
  readonly bytes: Buffer;
  /** Three cells a field, from `base` on: its tag, and the start and the end of its value. */
  readonly cells: Int32Array;
  readonly base: number;
  /** Entries by the position of their group's count. Validation fills it in. */
  groups: Map<number, Fields[]> | undefined;
}

const CELLS_PER_FIELD = 3;
const SLAB_CELLS = 65_536;
/** Messages take their cells from one slab until it is full. A slab lives as long as any of them. */
let slab = new Int32Array(0);
let slabUsed = 0;

/** By tag: its first position in the latest message. A stale entry is known by pointing at another tag. */
const firstPositions = new Int32Array(10_000);
let latest: Fields | undefined;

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
    return this.cell(position, 0);
  }

  ignore(position: number): void {
    this.index.cells[this.index.base + position * CELLS_PER_FIELD] = IGNORED;
  }

  textAt(position: number): string {
    return textAt(this.index.bytes, this.startAt(position), this.endAt(position));
  }

  startAt(position: number): number {
    return this.cell(position, 1);
  }

  endAt(position: number): number {
    return this.cell(position, 2);
  }

  /** The length that the fields before `position` declare for a data field, or -1. */
  declaredLength(position: number, lengthTag: number): number {
    for (let at = position - 1; at >= 0 && at >= position - LENGTH_LOOKBACK; at--) {
      if (this.tagAt(at) === lengthTag) return digitsAt(this.index.bytes, this.startAt(at), this.endAt(at));
    }
    return -1;
  }

  private cell(position: number, offset: number): number {
    const { cells, base } = this.index;
    return cells[base + position * CELLS_PER_FIELD + offset] ?? 0;
  }

  private find(tag: number): number {
    const hint = this === latest ? firstPositions[tag] : undefined;
    if (hint !== undefined) return hint < this.to && this.tagAt(hint) === tag ? hint : -1;
    for (let position = this.from; position < this.to; position++) if (this.tagAt(position) === tag) return position;
    return -1;
  }
}

export class Message extends Fields {
  get msgType(): string {
    return this.textAt(2);
  }

  renumber(numbers: ReadonlyMap<number, number>): void {
    const { cells, base } = this.index;
    for (let position = 0; position < this.to; position++)
      cells[base + position * CELLS_PER_FIELD] = numbers.get(this.tagAt(position)) ?? this.tagAt(position);
    latest = undefined;
  }
}

const MAX_TAG_DIGITS = 9;
/** How far back a data field's length may stand. FIX puts it directly before; some engines sort fields by tag. */
const LENGTH_LOOKBACK = 64;

/** Indexes one framed message. Returns the reason instead when it is garbled. */
export function parseMessage(dictionary: Dictionary, bytes: Buffer, start = 0, end = bytes.length): Message | string {
  // The shortest field is three bytes, so a cell a byte is enough.
  const mostCells = end - start + CELLS_PER_FIELD;
  if (slabUsed + mostCells > slab.length) [slab, slabUsed] = [new Int32Array(Math.max(SLAB_CELLS, mostCells)), 0];
  const index: FieldIndex = { bytes, cells: slab, base: slabUsed, groups: undefined };
  const { cells, base } = index;
  const { lengthTags } = dictionary;
  latest = undefined;

  let count = 0;
  for (let at = start; at < end; count++) {
    // A negative tag is well formed enough to earn a Reject that names it.
    const negative = bytes[at] === MINUS;
    const digits = negative ? at + 1 : at;
    let tag = 0;
    for (at = digits; at < end && at - digits < MAX_TAG_DIGITS; at++) {
      const digit = (bytes[at] ?? 0) - ZERO;
      if (digit < 0 || digit > 9) break;
      tag = tag * 10 + digit;
    }
    if (at === digits || at === end || bytes[at] !== EQUALS)
      return `field ${count + 1} does not start with a tag number and "="`;
    if (negative) tag = 0 - tag;

    const value = ++at;
    const lengthTag = tag > 0 && tag < lengthTags.length ? lengthTags[tag] : undefined;
    if (lengthTag !== undefined) {
      const dataEnd = value + new Fields(index, 0, count).declaredLength(count, lengthTag);
      // Data that does not end where its length says is read to the next SOH, and validation rejects it.
      if (dataEnd > value && dataEnd < end - 1 && bytes[dataEnd] === SOH) at = dataEnd;
    }
    while (at < end && bytes[at] !== SOH) at++;

    const cell = base + count * CELLS_PER_FIELD;
    cells[cell] = tag;
    cells[cell + 1] = value;
    cells[cell + 2] = at++;
    const first = firstPositions[tag];
    if (first !== undefined && (first >= count || cells[base + first * CELLS_PER_FIELD] !== tag))
      firstPositions[tag] = count;
  }
  slabUsed += count * CELLS_PER_FIELD;
  const message = new Message(index, 0, count);
  if (count < 3 || message.tagAt(2) !== Tag.MsgType) return 'MsgType(35) must be the third field';
  latest = message;
  return message;
}
