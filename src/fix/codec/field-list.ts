import type { Pair } from './pairs.js';

/** Fields in order, with repeating groups written flat as on the wire. One array holds each tag and then its value. */
export class FieldList<Value = string> {
  private cells: (number | Value)[] = [];
  length = 0;

  static of(pairs: Iterable<Pair>): FieldList {
    const list = new FieldList();
    for (const [tag, value] of pairs) list.add(tag, value);
    return list;
  }

  tagAt(index: number): number {
    return this.cells[2 * index] as number;
  }

  valueAt(index: number): Value {
    return this.cells[2 * index + 1] as Value;
  }

  /** The index of the first field with this tag, or -1. */
  indexOf(tag: number): number {
    for (let index = 0; index < this.length; index++) if (this.tagAt(index) === tag) return index;
    return -1;
  }

  has(tag: number): boolean {
    return this.indexOf(tag) >= 0;
  }

  get(tag: number): Value | undefined {
    const index = this.indexOf(tag);
    return index < 0 ? undefined : this.valueAt(index);
  }

  /** Adds a field at the end, unless the value is undefined. */
  add(tag: number, value: Value | undefined): this {
    if (value === undefined) return this;
    const cell = 2 * this.length++;
    this.cells[cell] = tag;
    this.cells[cell + 1] = value;
    return this;
  }

  addAll(fields: ReadonlyFields<Value>): this {
    for (let index = 0; index < fields.length; index++) this.add(fields.tagAt(index), fields.valueAt(index));
    return this;
  }

  /** Changes the first field with this tag, or adds one. */
  set(tag: number, value: Value): this {
    const index = this.indexOf(tag);
    if (index < 0) return this.add(tag, value);
    this.setAt(index, value);
    return this;
  }

  setAt(index: number, value: Value): void {
    this.cells[2 * index + 1] = value;
  }

  /** Puts `fields` in place of `count` fields from `index` on. */
  splice(index: number, count: number, fields: readonly (readonly [number, Value])[] = []): void {
    const { cells } = this;
    const [from, end, shift] = [2 * (index + count), 2 * this.length, 2 * (fields.length - count)];
    // The array's own splice() and flat() cost more than the rest of a FIX 4.2 rule.
    while (cells.length < end + shift) cells.push(0);
    if (shift < 0) for (let cell = from; cell < end; cell++) cells[cell + shift] = cells[cell] as Value;
    else for (let cell = end - 1; cell >= from; cell--) cells[cell + shift] = cells[cell] as Value;
    this.length = index;
    for (const [tag, value] of fields) this.add(tag, value);
    this.length = (end + shift) / 2;
  }

  /** Removes every field with this tag. */
  delete(tag: number): void {
    for (let index; (index = this.indexOf(tag)) >= 0;) this.splice(index, 1);
  }

  /** Empties the list, and keeps its memory for the next fields. */
  clear(): this {
    this.length = 0;
    return this;
  }

  /** Exchanges this list's fields for those of another, without copying them. */
  swap(other: FieldList<Value>): void {
    const { cells, length } = other;
    other.cells = this.cells;
    other.length = this.length;
    this.cells = cells;
    this.length = length;
  }

  equals(other: ReadonlyFields<Value>): boolean {
    if (other.length !== this.length) return false;
    for (let index = 0; index < this.length; index++)
      if (this.tagAt(index) !== other.tagAt(index) || this.valueAt(index) !== other.valueAt(index)) return false;
    return true;
  }

  *[Symbol.iterator](): Generator<readonly [tag: number, value: Value]> {
    for (let index = 0; index < this.length; index++) yield [this.tagAt(index), this.valueAt(index)];
  }
}

export type ReadonlyFields<Value = string> = Readonly<
  Omit<FieldList<Value>, 'add' | 'addAll' | 'set' | 'setAt' | 'splice' | 'delete' | 'clear' | 'swap'>
>;

export const NO_FIELDS: ReadonlyFields = new FieldList();
