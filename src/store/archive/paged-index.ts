import type { BlockLog } from '../log/block-log.js';
import { ByteReader } from '../schema/bytes.js';
import { PAGE, type SavedIndex, type SavedPage } from '../schema/index-pages.js';

const SLOTS = 512;
/**
 * The index is a tree of three levels. Leaves hold values, directories hold the log positions of leaves, and `roots`
 * holds the positions of directories.
 */
const LEAF = 0;
const DIRECTORY = 1;
type Level = typeof LEAF | typeof DIRECTORY;

interface Page {
  readonly slots: Float64Array;
  isChanged: boolean;
  lastUsed: number;
}

/** The bookkeeping that all the indexes of one log share. */
export interface PageCache {
  readonly log: BlockLog;
  /** How many pages are in memory. */
  size: number;
  /** A counter that goes up with each use of a page, to find the least recently used. */
  clock: number;
}

/**
 * A very long array of whole numbers, in which zero means no value. Only a few pages are in memory, and the others are
 * blocks in the log. A changed page is appended again, so nothing is ever overwritten.
 */
export class PagedIndex {
  /** One more than the highest key that has been set. */
  length = 0;
  private roots: number[] = [];
  /** The pages in memory, by level and then by page number. */
  private readonly pages = [new Map<number, Page>(), new Map<number, Page>()] as const;
  /** The last leaf used is remembered, because most keys are next to the previous one. */
  private recentNumber = -1;
  private recent: Page | undefined;

  constructor(private readonly cache: PageCache) {}

  get(key: number): number {
    return key >= 0 && key < this.length ? (this.leafFor(key).slots[key % SLOTS] ?? 0) : 0;
  }

  set(key: number, value: number): void {
    const page = this.leafFor(key);
    page.slots[key % SLOTS] = value;
    page.isChanged = true;
    if (key >= this.length) this.length = key + 1;
  }

  push(value: number): void {
    this.set(this.length, value);
  }

  /** Yields each key that has a value, with that value, from the highest key down. */
  *descending(): Generator<[key: number, value: number]> {
    for (let number = Math.ceil(this.length / SLOTS) - 1; number >= 0; number--) {
      const slots = this.peek(number);
      for (let slot = SLOTS - 1; slots && slot >= 0; slot--) {
        const value = slots[slot];
        if (value) yield [number * SLOTS + slot, value];
      }
    }
  }

  /** Calls `visit` for every value in key order, including zeros. */
  forEach(visit: (value: number) => void): void {
    for (let number = 0; number * SLOTS < this.length; number++) {
      const slots = this.peek(number);
      const count = Math.min(SLOTS, this.length - number * SLOTS);
      for (let slot = 0; slot < count; slot++) visit(slots?.[slot] ?? 0);
    }
  }

  /** Has each leaf that holds a wanted value written again, if its block lies before a position that will be deleted. */
  carryOver(keptFrom: number, isWanted: (value: number) => boolean): void {
    for (let number = 0; number * SLOTS < this.length; number++) {
      const position = this.positionOf(LEAF, number);
      if (position && position < keptFrom && this.peek(number)?.some(isWanted))
        this.page(LEAF, number).isChanged = true;
    }
  }

  clear(): void {
    for (const pages of this.pages) {
      this.cache.size -= pages.size;
      pages.clear();
    }
    [this.length, this.roots, this.recent] = [0, [], undefined];
  }

  /** Drops the pages that have not been used since `clock`, and appends the changed ones to the log. */
  evictBefore(clock: number): void {
    this.recent = undefined;
    for (const level of [LEAF, DIRECTORY] as const) {
      for (const [number, page] of this.pages[level]) {
        if (page.lastUsed >= clock) continue;
        if (page.isChanged) this.setPosition(level, number, this.append(page));
        this.pages[level].delete(number);
        this.cache.size--;
      }
    }
  }

  /**
   * Returns what a snapshot must store: the roots, and the pages that have changed since they were written to the log.
   */
  save(): SavedIndex {
    const changed = (level: Level): SavedPage[] =>
      [...this.pages[level]].flatMap(([number, { slots, isChanged }]) =>
        isChanged ? [{ number, slots: slots.slice() }] : [],
      );
    return {
      length: this.length,
      roots: Array.from(this.roots, (root: number | undefined) => root ?? 0),
      leaves: changed(LEAF),
      directories: changed(DIRECTORY),
    };
  }

  restore({ length, roots, leaves, directories }: SavedIndex): void {
    this.clear();
    [this.length, this.roots] = [length, [...roots]];
    for (const { number, slots } of leaves) this.keep(LEAF, number, slots).isChanged = true;
    for (const { number, slots } of directories) this.keep(DIRECTORY, number, slots).isChanged = true;
  }

  private leafFor(key: number): Page {
    const number = Math.floor(key / SLOTS);
    if (number !== this.recentNumber || !this.recent)
      [this.recentNumber, this.recent] = [number, this.page(LEAF, number)];
    this.recent.lastUsed = this.cache.clock;
    return this.recent;
  }

  private page(level: Level, number: number): Page {
    const page =
      this.pages[level].get(number) ?? this.keep(level, number, this.load(level, number) ?? new Float64Array(SLOTS));
    page.lastUsed = this.cache.clock;
    return page;
  }

  /** Reads a leaf without keeping it, so that a long scan does not fill the memory. */
  private peek(number: number): Float64Array | undefined {
    return this.pages[LEAF].get(number)?.slots ?? this.load(LEAF, number);
  }

  private keep(level: Level, number: number, slots: Float64Array): Page {
    const page = { slots, isChanged: false, lastUsed: ++this.cache.clock };
    this.pages[level].set(number, page);
    this.cache.size++;
    return page;
  }

  private load(level: Level, number: number): Float64Array | undefined {
    const position = this.positionOf(level, number);
    const bytes = position ? this.cache.log.read(position) : undefined;
    return bytes && PAGE.read(new ByteReader(bytes));
  }

  private positionOf(level: Level, number: number): number | undefined {
    return level === DIRECTORY
      ? this.roots[number]
      : this.page(DIRECTORY, Math.floor(number / SLOTS)).slots[number % SLOTS];
  }

  private setPosition(level: Level, number: number, position: number): void {
    if (level === DIRECTORY) {
      this.roots[number] = position;
    } else {
      const directory = this.page(DIRECTORY, Math.floor(number / SLOTS));
      directory.slots[number % SLOTS] = position;
      directory.isChanged = true;
    }
  }

  /** A page has a block to itself, so that reading it decodes nothing else. */
  private append({ slots }: Page): number {
    const { log } = this.cache;
    log.endBlock();
    const { position } = log;
    PAGE.write(log.out, slots);
    log.endBlock();
    return position;
  }
}
