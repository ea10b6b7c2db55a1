import { Tag } from '../tags.js';
import type { ReadonlyFields } from './field-list.js';
import { CELLS_PER_FIELD, IGNORED, Message } from './message.js';

const SLAB_BYTES = 65_536;
const SLAB_CELLS = 32_768;
const INDEXED_TAGS = 10_000;
/** The position of MsgType in every message. */
const MSG_TYPE = 2;

/** Makes changed copies of parsed messages. As in the parser, many messages share one buffer and one index. */
export class MessageBuilder {
  private bytes: Buffer = Buffer.alloc(0);
  private usedBytes = 0;
  private cells = new Int32Array(0);
  private usedCells = 0;
  private readonly firstCells = new Int32Array(INDEXED_TAGS);
  /** Holds 1 for each tag that is being dropped. */
  private readonly isDropped = new Uint8Array(INDEXED_TAGS);
  private latest: Message | undefined;

  /**
   * Copies a message without the `dropped` tags, and with `added` at its end. Each field keeps its position, so the copy
   * shares the original's repeating groups. An added MsgType takes the place of the original's.
   */
  build(source: Message, dropped: readonly number[], added: ReadonlyFields): Message {
    const from = source.startAt(0);
    const to = source.endAt(source.to - 1);
    // A copy that adds nothing can use the original's bytes.
    const isShared = added.length === 0;
    let length = isShared ? 0 : to - from;
    for (let index = 0; index < added.length; index++) length += added.valueAt(index).length;
    this.reserve(length, (source.to + added.length) * CELLS_PER_FIELD);
    const base = this.usedCells;
    const bytes = isShared ? source.bytes : this.bytes;
    const shift = isShared ? 0 : this.usedBytes - from;
    if (!isShared) source.bytes.copy(bytes, this.usedBytes, from, to);
    for (const tag of dropped) if (tag < INDEXED_TAGS) this.isDropped[tag] = 1;
    let count = 0;
    for (; count < source.to; count++) {
      const tag = source.tagAt(count);
      const isDropped =
        count !== MSG_TYPE && (tag > 0 && tag < INDEXED_TAGS ? this.isDropped[tag] === 1 : dropped.includes(tag));
      this.index(count, isDropped ? IGNORED : tag, source.startAt(count) + shift, source.endAt(count) + shift);
    }
    for (const tag of dropped) if (tag < INDEXED_TAGS) this.isDropped[tag] = 0;
    let end = to + shift;
    for (let index = 0; index < added.length; index++) {
      const tag = added.tagAt(index);
      const value = added.valueAt(index);
      const start = end;
      for (let at = 0; at < value.length; at++) bytes[end++] = value.charCodeAt(at);
      this.index(tag === Tag.MsgType ? MSG_TYPE : count++, tag, start, end);
    }
    this.usedBytes += length;
    this.usedCells += count * CELLS_PER_FIELD;
    if (this.latest) this.latest.firstCells = undefined;
    const message = (this.latest = new Message(bytes, this.cells, base, 0, count));
    message.firstCells = this.firstCells;
    message.groups = source.groups;
    return message;
  }

  private index(position: number, tag: number, start: number, end: number): void {
    const { cells, firstCells, usedCells: base } = this;
    const cell = base + position * CELLS_PER_FIELD;
    cells[cell] = tag;
    cells[cell + 1] = start;
    cells[cell + 2] = end;
    if (tag >= 0 && tag < INDEXED_TAGS && (firstCells[tag] ?? 0) < base) firstCells[tag] = cell;
  }

  private reserve(bytes: number, cells: number): void {
    if (this.usedBytes + bytes > this.bytes.length) {
      this.bytes = Buffer.allocUnsafe(Math.max(SLAB_BYTES, bytes));
      this.usedBytes = 0;
    }
    if (this.usedCells + cells <= this.cells.length) return;
    this.cells = new Int32Array(Math.max(SLAB_CELLS, cells));
    this.usedCells = 0;
    this.firstCells.fill(-1);
  }
}
