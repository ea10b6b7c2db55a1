const SLOT_MS = 250;

/** Sets items aside until a given time, so that an idle item costs nothing in the meantime. */
export class Sleepers<Item> {
  readonly awake = new Set<Item>();
  /** The sleeping items, grouped by the slot of time in which they wake. */
  private readonly slots = new Map<number, Set<Item>>();
  private readonly slotOf = new Map<Item, number>();
  private lastSlot = 0;

  wake(item: Item): void {
    if (this.awake.has(item)) return;
    this.remove(item);
    this.awake.add(item);
  }

  /** The item may wake a little early, and never wakes late. */
  sleep(item: Item, until: number): void {
    const slot = Math.floor(until / SLOT_MS);
    if (slot <= this.lastSlot || !this.awake.delete(item)) return;
    this.slots.set(slot, (this.slots.get(slot) ?? new Set<Item>()).add(item));
    this.slotOf.set(item, slot);
  }

  wakeDue(now: number): void {
    const current = Math.floor(now / SLOT_MS);
    if (current === this.lastSlot) return;
    this.lastSlot = current;
    for (const [slot, items] of this.slots) if (slot <= current) for (const item of items) this.wake(item);
  }

  remove(item: Item): void {
    this.awake.delete(item);
    const slot = this.slotOf.get(item);
    if (slot === undefined) return;
    this.slotOf.delete(item);
    const items = this.slots.get(slot);
    items?.delete(item);
    if (items?.size === 0) this.slots.delete(slot);
  }
}
