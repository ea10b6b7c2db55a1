import { listOf, signed, struct, whole, type Codec } from './codec.js';

/** The first byte of a block that holds an index page. No record starts with it. */
const PAGE_MARK = 0xff;

export function isPage(block: Buffer): boolean {
  return block[0] === PAGE_MARK;
}

/** Neighbouring values are close, so each is stored as its difference from the last value that was not zero. */
export const PAGE: Codec<Float64Array> = {
  write(out, slots) {
    out.byte(PAGE_MARK);
    out.whole(slots.length);
    let last = 0;
    for (let slot = 0; slot < slots.length; slot++) {
      const value = slots[slot] ?? 0;
      const difference = value - last;
      // One is added to a difference of zero or more, so that a stored zero can mean an empty slot.
      signed.write(out, value === 0 ? 0 : difference < 0 ? difference : difference + 1);
      last = value || last;
    }
  },
  read(input) {
    input.byte();
    const slots = new Float64Array(input.whole());
    for (let slot = 0, last = 0; slot < slots.length; slot++) {
      const stored = signed.read(input);
      if (stored !== 0) slots[slot] = last += stored < 0 ? stored : stored - 1;
    }
    return slots;
  },
};

export interface SavedPage {
  readonly number: number;
  readonly slots: Float64Array;
}

export interface SavedIndex {
  readonly length: number;
  readonly roots: readonly number[];
  readonly leaves: readonly SavedPage[];
  readonly directories: readonly SavedPage[];
}

const PAGES = listOf(struct<SavedPage>({ number: whole, slots: PAGE }));

export const SAVED_INDEX = struct<SavedIndex>({
  length: whole,
  roots: listOf(whole),
  leaves: PAGES,
  directories: PAGES,
});
