import type { Order, Reason } from '../../model/order.js';
import { formatPrice, type Price } from '../../model/price.js';
import { reaches } from '../../model/side.js';
import { isForCross, isImmediate } from '../../model/terms.js';
import type { Market } from '../market.js';
import { matchOrder, mayRest, restOrCancel } from '../lifecycle/time-in-force.js';
import { collarFor } from './collar.js';
import { peggedPrice } from './pegs.js';
import { type Guard, guardedLimit, guardsFor } from './price-guards.js';
import { SingleBook } from './single-book.js';
import { isHit } from './stop-orders.js';
import { sweep } from './sweep.js';

const POST_ONLY: Reason = { code: 'POST_ONLY', text: 'A post-only order would have taken liquidity.' };

const NO_REFERENCE: Reason = {
  code: 'IOC',
  text: 'There is no price to peg to, and an immediate order does not wait.',
};
const NO_GUARDS: readonly Guard[] = [];

/** Enters equity and option orders into their books. It also triggers stop orders and moves pegged ones. */
export class SingleOrders {
  private triggered: { readonly order: Order; readonly lastPrice: Price }[] = [];
  private nextTriggered = 0;

  constructor(private readonly market: Market) {}

  enter(book: SingleBook, order: Order): void {
    const { stopPrice, peg } = order.terms.instructions;
    order.peggedPrice = undefined;
    // An order for a cross waits outside the book. The cross finds it among the open orders.
    if (isForCross(order.terms)) return;
    if (peg) this.enterPeg(book, order);
    else if (stopPrice === undefined || order.triggered) this.execute(book, order);
    else if (book.lastPrice !== undefined && isHit(order, book.lastPrice)) this.trigger(book, order, book.lastPrice);
    else book.stops.add(order, stopPrice);
  }

  /** Executes the next stop order that a trade has hit. Returns that order, or undefined if there is none. */
  triggerNext(): Order | undefined {
    const { ledger, listings } = this.market;
    for (const { book, price } of ledger.takePrints()) {
      if (!(book instanceof SingleBook)) continue;
      book.lastPrice = price;
      if (book.stops.isEmpty) continue;
      for (const order of book.stops.takeHit(price)) this.triggered.push({ order, lastPrice: price });
    }
    const next = this.triggered[this.nextTriggered];
    if (!next) return undefined;
    if (++this.nextTriggered === this.triggered.length) [this.triggered, this.nextTriggered] = [[], 0];
    const book = listings.bookOf(next.order);
    if (book instanceof SingleBook) this.trigger(book, next.order, next.lastPrice);
    return next.order;
  }

  private trigger(book: SingleBook, order: Order, lastPrice: Price): void {
    const { ledger } = this.market;
    order.triggered = true;
    ledger.stampArrival(order);
    ledger.emit({ kind: 'triggered', at: ledger.now, order: order.state(), lastPrice });
    this.execute(book, order);
  }

  /** Moves the pegged orders of one book whose market has changed. Returns false if no book had changed. */
  repegNext(): boolean {
    const { ledger, status } = this.market;
    if (ledger.changedWithPegs.size === 0) return false;
    const [book] = ledger.changedWithPegs;
    if (book) ledger.changedWithPegs.delete(book);
    if (!(book instanceof SingleBook) || !status.trades(book.instrument.symbol)) return true;
    const pegs = book.pegs.takeIfMoved();
    const isMidpoint = ({ terms }: Order): boolean => terms.instructions.peg?.to === 'midpoint';
    const mustMove = (order: Order): boolean => peggedPrice(book, order) !== order.peggedPrice;
    const displayed = pegs.filter((order) => !isMidpoint(order) && mustMove(order));
    // A displayed peg can move the midpoint, so the midpoint pegs wait outside the book until those have moved.
    const midpoints = pegs.filter((order) => isMidpoint(order) && (displayed.length > 0 || mustMove(order)));
    // All leave the book first, so that none trades with another at its old price.
    for (const order of [...displayed, ...midpoints]) ledger.lift(order);
    for (const order of [...displayed, ...midpoints]) this.repeg(book, order);
    if (displayed.length + midpoints.length > 0) book.pegs.recheck();
    return true;
  }

  private enterPeg(book: SingleBook, order: Order): void {
    const { ledger } = this.market;
    const price = (order.peggedPrice = peggedPrice(book, order));
    if (!isImmediate(order.terms)) book.pegs.add(order);
    if (price === undefined && isImmediate(order.terms)) return ledger.cancel(order, NO_REFERENCE);
    ledger.note(
      order,
      price === undefined
        ? 'Waits outside the book until there is a price to peg to.'
        : `Pegged at ${formatPrice(price)}. It follows the market from here.`,
    );
    if (price !== undefined) this.execute(book, order);
  }

  private repeg(book: SingleBook, order: Order): void {
    const { ledger } = this.market;
    const price = peggedPrice(book, order);
    if (price !== order.peggedPrice) ledger.stampArrival(order);
    order.peggedPrice = price;
    ledger.emit({ kind: 'repriced', at: ledger.now, orderId: order.id, instrument: book.instrument });
    if (price !== undefined) this.execute(book, order, true);
  }

  private execute(book: SingleBook, order: Order, isRepeg = false): void {
    const { market } = this;
    const { ledger } = market;
    const { side } = order;
    const contra = book.contra(side);
    const collar = order.limit === undefined ? collarFor(book, side) : undefined;
    const limit = collar ? collar.limit : order.limit;
    const unanchored = collar && collar.limit === undefined;
    const guards = book.isGuarded ? guardsFor(book, order, side) : NO_GUARDS;
    if (contra.best && !unanchored && reaches(side, limit, contra.best.price)) {
      if (order.terms.instructions.postOnly) return ledger.cancel(order, POST_ONLY);
      const guarded = guards.length > 0 ? guardedLimit(book, side, limit, guards) : undefined;
      if (guards.length === 0 || guarded !== undefined)
        matchOrder(market, order, () => sweep(market, book, order, guarded ?? limit));
    }
    if (!order.isOpen) return;
    const guard = guards.length > 0 ? breachedGuard(book, order, limit, guards) : undefined;
    if (guard) ledger.cancel(order, guard.reason);
    else if (isRepeg) ledger.restQuietly(order);
    // If a market order stopped while the book still has orders, the collar is what stopped it.
    else restOrCancel(market, order, contra.best && collar?.reason);
  }
}

/** The guard that kept an order from the next price in the book, or else the one that keeps it from resting. */
function breachedGuard(
  book: SingleBook,
  order: Order,
  limit: Price | undefined,
  guards: readonly Guard[],
): Guard | undefined {
  const next = book.contra(order.side).best?.price;
  const blocking =
    next !== undefined && reaches(order.side, limit, next)
      ? guards.find(({ mayTradeAt }) => !mayTradeAt(next))
      : undefined;
  return (
    blocking ?? (limit !== undefined && mayRest(order) ? guards.find(({ mayRestAt }) => !mayRestAt(limit)) : undefined)
  );
}
