import type { Order } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import { reaches, type Side } from '../../model/side.js';
import { ascending, descending, SortedMap } from '../sorted-map.js';
import { peggedPrice, referenceOf, referencePrice, type PegBook, type Reference } from './peg-price.js';

const FEW_PEGS = 16;

/** The pegged orders of one book. They are grouped, so that a change visits only the pegs that it can move. */
export class Pegs {
  private readonly groups: Group[] = [];

  constructor(private readonly book: PegBook) {}

  /** Call this whenever a peg gets a price. `isCurrent` is false if that price came from an earlier market. */
  add(order: Order, isCurrent = true): void {
    const reference = referenceOf(order);
    if (!reference) return;
    let group = this.groups.find((each) => each.admits(order));
    if (!group) {
      group = new Group(this.book, reference, order.side, order.terms.instructions.isShortSale === true);
      this.groups.push(group);
    }
    group.add(order, isCurrent);
    this.book.hasPegs = true;
  }

  /** The open midpoint pegs, in time priority. */
  midpoints(): Order[] {
    return this.collect(true, (group) => group.all());
  }

  /** The midpoint pegs, or the others, that are no longer at their prices, in time priority. The caller must move them. */
  takeMoved(isMidpoint: boolean): Order[] {
    return this.collect(isMidpoint, (group) => group.takeMoved());
  }

  private collect(isMidpoint: boolean, take: (group: Group) => Order[]): Order[] {
    const orders = this.groups.filter(({ reference }) => (reference === 'midpoint') === isMidpoint).flatMap(take);
    this.book.hasPegs = this.groups.some(({ size }) => size > 0);
    return orders.sort((a, b) => a.priority - b.priority);
  }
}

/** Pegs whose prices depend on the same things. An order that has ended or changed stays until it is next visited. */
class Group {
  private readonly free = new Set<Order>();
  /** The pegs that are held at their limits, by the reference price at which they start to follow again. */
  private readonly atLimit: SortedMap<Price, Order[]>;
  private countAtLimit = 0;
  private sizeAfterPruning = 0;
  /** What every peg in the group was priced from. It is undefined if they differ. */
  private followed: { readonly price: Price | undefined; readonly caps: string } | undefined;

  constructor(
    private readonly book: PegBook,
    readonly reference: Reference,
    private readonly side: Side,
    private readonly isShortSale: boolean,
  ) {
    this.atLimit = new SortedMap<Price, Order[]>(undefined, side === 'buy' ? descending : ascending);
  }

  get size(): number {
    return this.free.size + this.countAtLimit;
  }

  admits(order: Order): boolean {
    const isShortSale = order.terms.instructions.isShortSale === true;
    return order.side === this.side && isShortSale === this.isShortSale && referenceOf(order) === this.reference;
  }

  add(order: Order, isCurrent: boolean): void {
    this.free.add(order);
    if (this.size > 2 * this.sizeAfterPruning + FEW_PEGS) this.all();
    const { price, caps } = this.inputs();
    if (!isCurrent || price !== this.followed?.price || caps !== this.followed?.caps) this.followed = undefined;
  }

  all(): Order[] {
    const orders = this.release(undefined);
    this.sizeAfterPruning = orders.length;
    return orders;
  }

  takeMoved(): Order[] {
    const { book, followed } = this;
    const { price, caps } = (this.followed = this.inputs());
    if (caps === followed?.caps && price === followed.price) return [];
    const moved: Order[] = [];
    // The price test can lift a short sale off its limit, wherever the reference price is.
    const canWait = !(this.isShortSale && book.hasShortSaleTest);
    for (const order of this.release(caps === followed?.caps ? price : undefined)) {
      const { price: limit, instructions } = order.terms;
      if (peggedPrice(book, order) !== order.peggedPrice) moved.push(order);
      else if (canWait && limit !== undefined && limit === order.peggedPrice)
        this.hold(order, limit - (instructions.peg?.offset ?? 0));
    }
    return moved;
  }

  private hold(order: Order, until: Price): void {
    this.free.delete(order);
    const orders = this.atLimit.get(until);
    if (orders) orders.push(order);
    else this.atLimit.set(until, [order]);
    this.countAtLimit++;
  }

  /** Frees the pegs that this reference price takes off their limits, or all if there is none. Returns the free pegs. */
  private release(price: Price | undefined): Order[] {
    const { free, atLimit } = this;
    for (let first; (first = atLimit.nextHigherPair(undefined));) {
      const [until, orders] = first;
      if (price !== undefined && reaches(this.side, price, until)) break;
      for (const order of orders) free.add(order);
      this.countAtLimit -= orders.length;
      atLimit.delete(until);
    }
    for (const order of free)
      if (!order.isOpen || order.hold || order.awaitsOpen || !this.admits(order)) free.delete(order);
    return [...free];
  }

  private inputs(): NonNullable<Group['followed']> {
    const { book } = this;
    const bid = this.isShortSale && book.hasShortSaleTest ? book.nationalBest('buy') : undefined;
    return { price: referencePrice(book, this.reference), caps: [bid, book.bands?.lower, book.bands?.upper].join() };
  }
}
