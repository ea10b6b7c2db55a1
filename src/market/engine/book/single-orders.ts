import type { Order, Reason } from '../../model/order.js';
import { formatPrice, type Price } from '../../model/price.js';
import { reaches } from '../../model/side.js';
import { isForCross, isImmediate } from '../../model/terms.js';
import type { Market } from '../market.js';
import { matchOrder, mayRest, restOrCancel } from '../lifecycle/time-in-force.js';
import { collarFor } from './collar.js';
import { peggedPrice } from './peg-price.js';
import { cancelIfRuledOut, Guard } from './price-guards.js';
import { SingleBook } from './single-book.js';
import { isHit } from './stop-orders.js';
import { sweep } from './sweep.js';

const POST_ONLY: Reason = { code: 'POST_ONLY', text: 'A post-only order would have taken liquidity.' };

const NO_REFERENCE: Reason = {
  code: 'IOC',
  text: 'There is no price to peg to, and an immediate order does not wait.',
};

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

  /** Cancels each reserve order whose new slice fails the short sale price test. */
  cancelShownAtBid(): void {
    const { ledger, listings } = this.market;
    if (ledger.shownAtBid.size === 0) return;
    for (const order of [...ledger.shownAtBid].sort((a, b) => a.priority - b.priority)) {
      const book = listings.bookOf(order);
      if (book instanceof SingleBook) cancelIfRuledOut(ledger, book, order);
    }
    ledger.shownAtBid.clear();
  }

  /** Moves the pegged orders of one book whose market has changed. Returns false if no book had changed. */
  repegNext(): boolean {
    const { ledger, status } = this.market;
    if (ledger.changedWithPegs.size === 0) return false;
    const [book] = ledger.changedWithPegs;
    if (book) ledger.changedWithPegs.delete(book);
    if (!(book instanceof SingleBook) || !status.trades(book.instrument.symbol)) return true;
    const displayed = book.pegs.takeMoved(false);
    // A displayed peg can move the midpoint, so the midpoint pegs wait outside the book until those have moved.
    const midpoints = displayed.length > 0 ? book.pegs.midpoints() : book.pegs.takeMoved(true);
    // All leave the book first, so that none trades with another at its old price.
    for (const order of [...displayed, ...midpoints]) ledger.lift(order);
    for (const order of [...displayed, ...midpoints]) this.repeg(book, order);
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
    book.pegs.add(order);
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
    if (contra.best && !unanchored && reaches(side, limit, contra.best.price)) {
      if (order.terms.instructions.postOnly) return ledger.cancel(order, POST_ONLY);
      matchOrder(market, order, () => sweep(market, book, order, limit));
    }
    if (!order.isOpen) return;
    const breach = book.isGuarded && !unanchored ? breachedRule(book, order, limit) : undefined;
    if (breach) ledger.cancel(order, breach);
    else if (isRepeg) ledger.restQuietly(order);
    // If a market order stopped while the book still has orders, the collar is what stopped it.
    else restOrCancel(market, order, contra.best && collar?.reason);
  }
}

/** The rule that kept an order from the next price in the book, or else the one that keeps it from resting. */
function breachedRule(book: SingleBook, order: Order, limit: Price | undefined): Reason | undefined {
  const guard = new Guard(book, order, order.side);
  const next = book.contra(order.side).best?.price;
  const blocking = next !== undefined && reaches(order.side, limit, next) ? guard.againstTrading(next) : undefined;
  return blocking ?? (limit !== undefined && mayRest(order) ? guard.againstResting(limit) : undefined);
}
