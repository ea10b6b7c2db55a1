import { digitsAt, holds, textAt } from './bytes.js';
import { timestampAt } from './time.js';

/** Replaces the tag of a field that the validator skipped under `unknownTags: ignore`, or found too long. */
export const IGNORED = -0x3fffffff;

/** The parser indexes each field with three integers, called cells: the tag, and the value's start and end offsets. */
export const CELLS_PER_FIELD = 3;
/**
 * How many fields to search backwards from a data field for its length field. FIX puts the length directly before the
 * data, but some engines sort fields by tag.
 */
const LENGTH_LOOKBACK = 64;

/** A Reject echoes the MsgType, so an absurdly long one is cut. No dictionary has such a MsgType. */
const MAX_MSG_TYPE = 64;

/** The entries of each repeating group, keyed by the position of the group's NumInGroup field. */
type Groups = Map<number, Fields[]>;

/**
 * Reads the fields of a whole message, or of one entry of a repeating group. A position is the index of a field in the
 * message. Values stay in the receive buffer until they are read.
 */
export class Fields {
  /** The message's repeating groups, as found by the validator. */
  groups: Groups | undefined = undefined;
  /**
   * Maps a tag to the cell of its first occurrence. Only the parser's latest message has this index. Other messages use
   * a linear search.
   */
  firstCells: Int32Array | undefined = undefined;

  constructor(
    readonly bytes: Buffer,
    /** The field index, which may be shared with other messages. This message's cells start at `base`. */
    protected readonly cells: Int32Array,
    protected readonly base: number,
    readonly from: number,
    readonly to: number,
  ) {}

  /** Returns a view of the fields from position `from` up to `to`, for one entry of a repeating group. */
  part(from: number, to: number): Fields {
    const part = new Fields(this.bytes, this.cells, this.base, from, to);
    part.groups = this.groups ??= new Map() as Groups;
    return part;
  }

  has(tag: number): boolean {
    return this.find(tag) >= 0;
  }

  hasAny(tags: readonly number[]): boolean {
    for (const tag of tags) if (this.has(tag)) return true;
    return false;
  }

  text(tag: number): string | undefined {
    const position = this.find(tag);
    return position < 0 ? undefined : this.textAt(position);
  }

  /** Reads a non-negative integer. Returns undefined if the field is absent, is not all digits, or is too large. */
  count(tag: number): number | undefined {
    const position = this.find(tag);
    const value = position < 0 ? -1 : digitsAt(this.bytes, this.startAt(position), this.endAt(position));
    return value < 0 || value > Number.MAX_SAFE_INTEGER ? undefined : value;
  }

  flag(tag: number): boolean {
    return this.has(tag) && this.is(tag, 'Y');
  }

  is(tag: number, value: string): boolean {
    const position = this.find(tag);
    return position >= 0 && this.isAt(position, value);
  }

  isAt(position: number, value: string): boolean {
    const start = this.startAt(position);
    return this.endAt(position) - start === value.length && holds(this.bytes, start, value);
  }

  /** Reads a UTCTimestamp as epoch milliseconds. Returns undefined if the field is absent or malformed. */
  time(tag: number): number | undefined {
    const position = this.find(tag);
    const ms = position < 0 ? NaN : timestampAt(this.bytes, this.startAt(position), this.endAt(position));
    return Number.isNaN(ms) ? undefined : ms;
  }

  /** A small hash of the values of these tags. */
  hashOf(tags: readonly number[]): number {
    const { bytes } = this;
    let hash = 0;
    for (const tag of tags) {
      const position = this.find(tag);
      if (position < 0) continue;
      for (let at = this.startAt(position), end = this.endAt(position); at < end; at++)
        hash = (Math.imul(hash, 31) + (bytes[at] ?? 0)) | 0;
    }
    return hash >> 2;
  }

  group(countTag: number): readonly Fields[] {
    return this.groups?.get(this.find(countTag)) ?? [];
  }

  entries(): [tag: number, value: string][] {
    const entries: [number, string][] = [];
    for (let position = this.from; position < this.to; position++) {
      if (this.tagAt(position) !== IGNORED) entries.push([this.tagAt(position), this.textAt(position)]);
    }
    return entries;
  }

  /** The fields of a group's entry as one text. Two entries have the same text only if they read the same. */
  asSent(): string {
    const { from, to } = this;
    // The bytes do not show which fields a dialect has ignored or renumbered, so the tags come first.
    let tags = '';
    for (let position = from; position < to; position++) tags += `${this.tagAt(position)} `;
    return tags + this.bytes.toString('latin1', this.startAt(from) - 1, this.endAt(to - 1));
  }

  tagAt(position: number): number {
    return this.cell(position, 0);
  }

  ignore(position: number): void {
    this.cells[this.base + position * CELLS_PER_FIELD] = IGNORED;
  }

  textAt(position: number): string {
    return textAt(this.bytes, this.startAt(position), this.endAt(position));
  }

  startAt(position: number): number {
    return this.cell(position, 1);
  }

  endAt(position: number): number {
    return this.cell(position, 2);
  }

  /** Returns the declared length of the data field at `position`, or -1 if no valid length field precedes it. */
  declaredLength(position: number, lengthTag: number): number {
    for (let at = position - 1; at >= 0 && at >= position - LENGTH_LOOKBACK; at--) {
      if (this.tagAt(at) === lengthTag) return digitsAt(this.bytes, this.startAt(at), this.endAt(at));
    }
    return -1;
  }

  private cell(position: number, offset: number): number {
    return this.cells[this.base + position * CELLS_PER_FIELD + offset] ?? 0;
  }

  private find(tag: number): number {
    const cell = this.firstCells?.[tag];
    if (cell === undefined) return this.search(tag);
    // An index entry below `base` belongs to an earlier message, so this message does not have the tag.
    if (cell < this.base) return -1;
    return this.cells[cell] === tag ? ((cell - this.base) / CELLS_PER_FIELD) | 0 : -1;
  }

  private search(tag: number): number {
    for (let position = this.from; position < this.to; position++) if (this.tagAt(position) === tag) return position;
    return -1;
  }
}

/** One parsed FIX message, including its header and trailer. */
export class Message extends Fields {
  readonly msgType = textAt(this.bytes, this.startAt(2), Math.min(this.endAt(2), this.startAt(2) + MAX_MSG_TYPE));

  /** What the application knows of a message that it has made from another. */
  annex: object | undefined = undefined;
}
