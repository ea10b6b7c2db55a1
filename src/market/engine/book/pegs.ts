import type { Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import type { Bands } from '../../model/rulebook.js';
import { opposite, prefers, type Side } from '../../model/side.js';
import type { Book } from './book.js';

const FEW_PEGS = 16;

/** What a peg needs to know of its book. */
interface PegBook extends Book {
  readonly bands: Bands | undefined;
  readonly hasShortSaleTest: boolean;
  tickAt(price: Price): Price;
  nationalBest(side: Side): Price | undefined;
  betterOfAway(side: Side, here: Price | undefined): Price | undefined;
}

/** The price that a peg follows: the bid, the offer or the midpoint. */
type Reference = Side | 'midpoint';

/** Pegs whose prices depend on the same things. */
interface Group {
  readonly reference: Reference;
  readonly isShortSale: boolean;
  readonly orders: Set<Order>;
  sizeAfterPruning: number;
  /** The inputs from which every order in the group was priced. It is empty if they differ or are not known. */
  followed: string;
}

/** The pegged orders of one book. They are grouped, so that a change visits only the pegs that it can move. */
export class Pegs {
  private readonly groups: Group[] = [];

  constructor(private readonly book: PegBook) {}

  /** Call this whenever a peg gets a price. `isCurrent` is false if that price came from an earlier market. */
  add(order: Order, isCurrent = true): void {
    const reference = referenceOf(order);
    if (!reference) return;
    let group = this.groups.find((each) => belongsTo(each, order));
    if (!group) {
      const isShortSale = order.terms.instructions.isShortSale === true;
      group = { reference, isShortSale, orders: new Set(), sizeAfterPruning: 0, followed: '' };
      this.groups.push(group);
    }
    group.orders.add(order);
    if (group.orders.size > 2 * group.sizeAfterPruning + FEW_PEGS) prune(group);
    if (!isCurrent || this.inputsOf(group) !== group.followed) group.followed = '';
    this.book.hasPegs = true;
  }

  /** The pegs that follow these references, in time priority. */
  following(references: readonly Reference[]): Order[] {
    return this.live(this.groups.filter(({ reference }) => references.includes(reference)));
  }

  /** Like following(), but only the groups whose inputs have changed since the last call. */
  takeIfMoved(references: readonly Reference[]): Order[] {
    const moved: Group[] = [];
    for (const group of this.groups) {
      if (!references.includes(group.reference)) continue;
      const inputs = this.inputsOf(group);
      if (inputs !== group.followed) moved.push(group);
      group.followed = inputs;
    }
    return this.live(moved);
  }

  private live(groups: readonly Group[]): Order[] {
    for (const group of groups) prune(group);
    this.book.hasPegs = this.groups.some(({ orders }) => orders.size > 0);
    return groups.flatMap(({ orders }) => [...orders]).sort((a, b) => a.priority - b.priority);
  }

  private inputsOf({ reference, isShortSale }: Group): string {
    const { book } = this;
    const bid = isShortSale && book.hasShortSaleTest ? book.nationalBest('buy') : undefined;
    return [priceOf(book, reference), bid, book.bands?.lower, book.bands?.upper].join();
  }
}

/** Orders that have ended, or whose terms have changed, are dropped only here. */
function prune(group: Group): void {
  const { orders } = group;
  for (const order of orders) if (!order.isOpen || order.hold || !belongsTo(group, order)) orders.delete(order);
  group.sizeAfterPruning = orders.size;
}

function belongsTo({ reference, isShortSale }: Group, order: Order): boolean {
  return referenceOf(order) === reference && (order.terms.instructions.isShortSale === true) === isShortSale;
}

function referenceOf({ side, terms }: Order): Reference | undefined {
  const to = terms.instructions.peg?.to;
  return to === 'primary' ? side : to === 'market' ? opposite(side) : to;
}

/** The price at which a pegged order works now. Undefined while there is nothing to peg to. */
export function peggedPrice(book: PegBook, order: Order): Price | undefined {
  const { side, terms } = order;
  const { peg, isShortSale } = terms.instructions;
  const followed = referenceOf(order);
  const reference = followed && priceOf(book, followed);
  if (!peg || reference === undefined) return undefined;
  const wanted = reference + (peg.offset ?? 0);
  // Rounding always makes the order less aggressive.
  const step = peg.to === 'midpoint' ? 1 : book.tickAt(wanted);
  let price = (side === 'buy' ? Math.floor(wanted / step) : Math.ceil(wanted / step)) * step;

  const bid = isShortSale && book.hasShortSaleTest ? book.nationalBest('buy') : undefined;
  const aboveBid = bid !== undefined && price <= bid ? bid + book.tickAt(bid) : undefined;
  for (const cap of [terms.price, side === 'buy' ? book.bands?.upper : book.bands?.lower, aboveBid])
    if (cap !== undefined && prefers(side, cap, price)) price = cap;
  return price > 0 ? price : undefined;
}

/**
 * The bid and the offer leave out the pegged orders, which would otherwise follow themselves. A market that is one-sided
 * or crossed has no midpoint.
 */
function priceOf(book: PegBook, reference: Reference): number | undefined {
  if (reference !== 'midpoint') return book.betterOfAway(reference, book.own(reference).bestUnpegged?.price);
  const [bid, ask] = [book.nationalBest('buy'), book.nationalBest('sell')];
  return bid === undefined || ask === undefined || bid > ask ? undefined : (bid + ask) / 2;
}
