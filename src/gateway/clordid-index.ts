import type { Noted } from './noted-map.js';

const FIRST_SLOTS = 64;
const EMPTY = 0;
/** Stands for the order of a ClOrdID that has been forgotten. */
const NO_ORDER = 0;

/**
 * Order IDs by ClOrdID. With a million keys, a Map reads each one that it passes, and so misses the processor's cache
 * several times a lookup. Here a slot holds its key's hash, and a key is read only when that matches.
 */
export class ClOrdIdIndex implements Noted<number> {
  changed: string[] | undefined = undefined;
  private clOrdIds: string[] = [];
  private orderIds: number[] = [];
  /** Two cells a slot: a hash, and its key's place in the lists, from 1. At most half are in use. */
  private slots = new Int32Array(2 * FIRST_SLOTS);

  has(clOrdId: string): boolean {
    return this.get(clOrdId) !== undefined;
  }

  get(clOrdId: string): number | undefined {
    const place = this.slots[this.slotOf(clOrdId, hashOf(clOrdId)) + 1] ?? EMPTY;
    return place === EMPTY ? undefined : this.orderIds[place - 1] || undefined;
  }

  set(clOrdId: string, orderId: number): void {
    const { slots, clOrdIds, orderIds } = this;
    const hash = hashOf(clOrdId);
    const slot = this.slotOf(clOrdId, hash);
    const place = slots[slot + 1] || clOrdIds.push(clOrdId);
    slots[slot] = hash;
    slots[slot + 1] = place;
    orderIds[place - 1] = orderId;
    this.changed?.push(clOrdId);
    if (4 * clOrdIds.length > slots.length) this.grow();
  }

  delete(clOrdId: string): void {
    this.set(clOrdId, NO_ORDER);
  }

  /** Forgets the other ClOrdIDs, and frees their room. */
  keepOnly(isKept: (orderId: number) => boolean): void {
    const entries = [...this];
    const { changed } = this;
    [this.clOrdIds, this.orderIds, this.slots] = [[], [], new Int32Array(2 * FIRST_SLOTS)];
    this.changed = undefined;
    for (const [clOrdId, orderId] of entries) {
      if (isKept(orderId)) this.set(clOrdId, orderId);
      else changed?.push(clOrdId);
    }
    this.changed = changed;
  }

  /** Those that it has at the first step, oldest first. */
  *[Symbol.iterator](): Generator<[string, number]> {
    const { clOrdIds, orderIds } = this;
    for (let index = 0, { length } = clOrdIds; index < length; index++) {
      const orderId = orderIds[index];
      if (orderId) yield [clOrdIds[index] ?? '', orderId];
    }
  }

  /** The first cell of the slot that holds the key, or else of the empty one where it belongs. */
  private slotOf(clOrdId: string, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const place = slots[slot + 1] ?? EMPTY;
      if (place === EMPTY || (slots[slot] === hash && this.clOrdIds[place - 1] === clOrdId)) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      const hash = old[from] ?? 0;
      const place = old[from + 1] ?? EMPTY;
      if (place === EMPTY) continue;
      let slot = hash & mask;
      while (slots[slot + 1] !== EMPTY) slot = (slot + 2) & mask;
      slots[slot] = hash;
      slots[slot + 1] = place;
    }
  }
}

/** FNV-1a, with its high bits folded into the low ones that pick the slot. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash ^ (hash >>> 15);
}
