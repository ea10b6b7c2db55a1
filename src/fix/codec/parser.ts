import { Tag } from '../tags.js';
import { EQUALS, MINUS, SOH, ZERO } from './bytes.js';
import { CELLS_PER_FIELD, Fields, Message } from './message.js';

const MAX_TAG_DIGITS = 9;
const CELLS_PER_SLAB = 65_536;
const INDEXED_TAGS = 10_000;

/** What a parser needs of a dictionary. A data field may hold any byte, so the field before it gives its length. */
export interface DataFields {
  /** For the tag of each data field, the tag of its length. */
  readonly lengthTags: readonly (number | undefined)[];
}

/** Parses a stream of messages. To save allocations, the field indexes of many messages share one array (a slab). */
export class MessageParser {
  private cells = new Int32Array(0);
  private usedCells = 0;
  private readonly firstCells: Int32Array;
  private latest: Message | undefined;

  constructor(
    private readonly slabCells = CELLS_PER_SLAB,
    indexedTags = INDEXED_TAGS,
  ) {
    this.firstCells = new Int32Array(indexedTags);
  }

  /**
   * Parses one framed message without copying its bytes. If the message is garbled, returns the reason as a string.
   * `numbers` gives some tags another number.
   */
  parse(
    { lengthTags }: DataFields,
    bytes: Buffer,
    start: number,
    end: number,
    numbers: ReadonlyMap<number, number>,
  ): Message | string {
    // A field takes three cells and at least three bytes, so one cell per byte is enough.
    this.reserve(end - start + CELLS_PER_FIELD);
    const { cells, firstCells, usedCells: base } = this;
    if (this.latest) this.latest.firstCells = undefined;
    const isRenumbered = numbers.size > 0;
    let count = 0;
    for (let at = start; at < end; count++) {
      // A negative tag is parsed, so that the validator can name the tag in a Reject.
      const negative = bytes[at] === MINUS;
      const digits = negative ? at + 1 : at;
      let tag = 0;
      for (at = digits; at < end && at - digits < MAX_TAG_DIGITS; at++) {
        const digit = (bytes[at] ?? 0) - ZERO;
        if (digit < 0 || digit > 9) break;
        tag = tag * 10 + digit;
      }
      if (at === digits || at === end || bytes[at] !== EQUALS) {
        this.usedCells += count * CELLS_PER_FIELD;
        return `field ${count + 1} does not start with a tag number and "="`;
      }
      if (negative) tag = 0 - tag;
      if (isRenumbered) tag = numbers.get(tag) ?? tag;

      const value = ++at;
      const lengthTag = tag > 0 && tag < lengthTags.length ? lengthTags[tag] : undefined;
      if (lengthTag !== undefined) {
        const dataEnd = value + new Fields(bytes, cells, base, 0, count).declaredLength(count, lengthTag);
        // If the declared length is wrong, the value is read up to the next SOH, and the validator rejects it.
        if (dataEnd > value && dataEnd < end - 1 && bytes[dataEnd] === SOH) at = dataEnd;
      }
      while (at < end && bytes[at] !== SOH) at++;

      const cell = base + count * CELLS_PER_FIELD;
      cells[cell] = tag;
      cells[cell + 1] = value;
      cells[cell + 2] = at++;
      if (tag >= 0 && tag < firstCells.length && (firstCells[tag] ?? 0) < base) firstCells[tag] = cell;
    }
    this.usedCells += count * CELLS_PER_FIELD;
    if (count < 3 || cells[base + 2 * CELLS_PER_FIELD] !== Tag.MsgType) return 'MsgType(35) must be the third field';

    this.latest = new Message(bytes, cells, base, 0, count);
    this.latest.firstCells = firstCells;
    return this.latest;
  }

  /** Starts a new slab if `count` cells do not fit. Messages that were already parsed keep using the old slab. */
  private reserve(count: number): void {
    if (this.usedCells + count <= this.cells.length) return;
    this.cells = new Int32Array(Math.max(this.slabCells, count));
    this.usedCells = 0;
    this.firstCells.fill(-1);
  }
}
