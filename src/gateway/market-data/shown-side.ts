import type { DepthChanges, DepthLevel, DepthView } from '../../market/engine/depth.js';
import { ascending, descending, SortedMap } from '../../market/engine/sorted-map.js';
import type { Price } from '../../market/model/price.js';
import type { Side } from '../../market/model/side.js';

/** A level that a subscriber must be told about. A size of zero means that the level is not shown. */
export interface LevelChange extends DepthLevel {
  readonly qtyBefore: number;
}

/** One side of a book as a subscriber has been shown it. An update costs as much as has changed, at any depth. */
export class ShownSide {
  private readonly compare: (a: Price, b: Price) => number;
  private readonly sizes: SortedMap<Price, number>;

  constructor(
    readonly side: Side,
    private readonly depth: number,
    view: DepthView,
  ) {
    this.compare = side === 'buy' ? descending : ascending;
    const levels = view.levels(side, depth).map(({ price, qty }): [Price, number] => [price, qty]);
    this.sizes = new SortedMap<Price, number>(levels, this.compare);
  }

  /** Best first. */
  get levels(): DepthLevel[] {
    return this.sizes.toArray().map(([price, qty]) => ({ price, qty }));
  }

  /** Catches up with the book, and returns the levels that differ, best first. */
  update(view: DepthView, changes: DepthChanges): LevelChange[] {
    const { side, depth, sizes, compare } = this;
    const before = new Map<Price, number>();
    const show = (price: Price, qty: number): void => {
      if (!before.has(price)) before.set(price, sizes.get(price) ?? 0);
      if (qty > 0) sizes.set(price, qty);
      else sizes.delete(price);
    };

    const changed = view.changedLevels(side, changes);
    // Beyond the last shown price of a full side, there may be levels that the subscriber has never seen.
    const edge = sizes.size === depth ? sizes.maxKey() : undefined;
    if (!changed) for (const price of sizes.keysArray()) show(price, 0);
    for (const { price, qty } of changed ?? []) if (edge === undefined || compare(price, edge) <= 0) show(price, qty);
    for (let worst; sizes.size > depth && (worst = sizes.maxKey()) !== undefined;) show(worst, 0);
    if (sizes.size < depth && (!changed || edge !== undefined))
      for (const { price, qty } of view.levels(side, depth - sizes.size, sizes.maxKey())) show(price, qty);

    return [...before]
      .map(([price, qtyBefore]) => ({ price, qtyBefore, qty: sizes.get(price) ?? 0 }))
      .filter(({ qty, qtyBefore }) => qty !== qtyBefore)
      .sort((a, b) => compare(a.price, b.price));
  }
}
