import type { Order } from '../model/order.js';
import type { Price } from '../model/price.js';
import { opposite, prefers, SIDES, type Side } from '../model/side.js';
import type { Book } from './book/book.js';

export interface DepthLevel {
  readonly price: Price;
  readonly qty: number;
}

/** The prices that may have changed on each side of a book. Undefined means that any price may have. */
export type DepthChanges = Readonly<Record<Side, ReadonlySet<Price> | undefined>>;

/** The prices of each book's auction responses when its changes were last taken. */
const answeredAt = new WeakMap<Book, readonly Price[]>();

/**
 * A book's displayed sizes, including the responses to its auction. For a strategy, sides and prices follow the legs as
 * they were written. A view is good until the next command.
 */
export class DepthView {
  constructor(
    private readonly book: Book,
    private readonly reversed: boolean,
    private readonly responses: readonly Order[],
  ) {}

  /** The best `most` levels, or the best of those that are worse than `after`. */
  levels(written: Side, most: number, after?: Price): DepthLevel[] {
    const side = this.inBook(written);
    const start = after === undefined ? undefined : this.turned(after);
    const sizes = this.responseSizes(side);
    for (const price of sizes.keys()) if (start !== undefined && !prefers(side, price, start)) sizes.delete(price);
    for (const { price, displayedQty } of this.book.own(side).displayedLevels(most, start))
      sizes.set(price, (sizes.get(price) ?? 0) + displayedQty);
    return [...sizes]
      .sort(([a], [b]) => (side === 'buy' ? b - a : a - b))
      .slice(0, most)
      .map(([price, qty]) => ({ price: this.turned(price), qty }));
  }

  /** The levels that `changes` names, in no order. A level that has gone has a size of zero. */
  changedLevels(written: Side, changes: DepthChanges): DepthLevel[] | undefined {
    const side = this.inBook(written);
    const prices = changes[side];
    if (!prices) return undefined;
    const [ladder, responses] = [this.book.own(side), this.responseSizes(side)];
    return [...prices].map((price) => ({
      price: this.turned(price),
      qty: ladder.displayedQtyAt(price) + (responses.get(price) ?? 0),
    }));
  }

  /** What has changed in the book since the last call. One reader takes the changes for every view of the book. */
  takeChanges(): DepthChanges {
    const { book } = this;
    const changes = { buy: book.bids.takeChanges(), sell: book.asks.takeChanges() };
    // A response is in no ladder, so every price that has or had one counts as changed.
    const answered = this.responses.flatMap(({ limit }) => limit ?? []);
    for (const price of [...answered, ...(answeredAt.get(book) ?? [])])
      for (const side of SIDES) changes[side]?.add(price);
    answeredAt.set(book, answered);
    return changes;
  }

  private responseSizes(side: Side): Map<Price, number> {
    const sizes = new Map<Price, number>();
    for (const { side: own, limit, leavesQty } of this.responses)
      if (own === side && limit !== undefined && leavesQty > 0) sizes.set(limit, (sizes.get(limit) ?? 0) + leavesQty);
    return sizes;
  }

  private inBook(written: Side): Side {
    return this.reversed ? opposite(written) : written;
  }

  private turned(price: Price): Price {
    return this.reversed ? 0 - price : price;
  }
}
