import type { Instrument } from '../model/instrument.js';
import { byArrival, type Order, type Reason } from '../model/order.js';
import { marketRejection } from '../model/rejections.js';
import type { Auctions } from './auction/auctions.js';
import { SingleBook } from './book/single-book.js';
import { runCross, UNFILLED_IN_CROSS } from './cross/cross.js';
import { joinsOpeningCross } from './lifecycle/awaiting-open.js';
import type { Market } from './market.js';
import type { OpenOrders } from './orders/open-orders.js';
import type { OrderHandler } from './orders/order-handler.js';

const HALT: Reason = { code: 'HALT', text: 'A halt ended the auction with no trade.' };
const CANCEL_ON_HALT: Reason = {
  code: 'HALT',
  text: 'The order asked to be cancelled in a trading halt.',
  restatement: 'tradingHalt',
};
const CLOSE: Reason = { code: 'CLOSE', text: 'The close ended the auction with no trade.' };
const NO_CROSS: Reason = { code: 'CROSS', text: 'The halt ended without a cross.' };
const SERIES_EXPIRED: Reason = { code: 'SERIES_EXPIRED', text: 'The series has expired.' };
const END_OF_DAY: Reason = { code: 'EXPIRED', text: 'The trading day has ended.' };

/** Handles the open, the close and halts, with their crosses. */
export class TradingDay {
  constructor(
    private readonly market: Market,
    private readonly openOrders: OpenOrders,
    private readonly auctions: Auctions,
    private readonly orders: OrderHandler,
  ) {}

  open(): void {
    const { status, ledger } = this.market;
    if (status.isOpen) throw marketRejection('alreadyOpen');
    status.isOpen = true;
    const isCarried = ({ id, terms }: Order): boolean => id <= status.lastOrderIdAtClose && terms.timeInForce !== 'opg';
    for (const order of this.openOrders.all().filter(isCarried))
      order.priorDays = { cumQty: order.cumQty, notional: order.notional, lastTradeId: ledger.ids.trade };
    ledger.emit({ kind: 'opened', at: ledger.now });
    this.cross('opg');
    this.revisitBooks();
  }

  /** Closes the market. Expires Day orders, quotes, and GTD orders whose expiry is not after `endOfDate`. */
  close(endOfDate: number, partial: boolean, date = ''): void {
    const { status, ledger, listings } = this.market;
    if (!status.isOpen) throw marketRejection('alreadyClosed');
    this.cross('cls');
    // A closing cross sets the closing price. It triggers no stop order, because nothing can trade after it.
    for (const { book, price } of ledger.takePrints()) if (book instanceof SingleBook) book.lastPrice = price;
    status.isOpen = false;
    status.lastOrderIdAtClose = ledger.ids.order;
    ledger.emit({ kind: 'closed', at: ledger.now, partial });
    for (const auction of this.auctions.all()) this.auctions.abandon(auction, CLOSE);
    for (const order of this.openOrders.all()) {
      const { timeInForce, instructions, instrument } = order.terms;
      const lasts = timeInForce === 'gtc' || (instructions.expireAt ?? 0) > endOfDate;
      if (lasts && !(instructions.endsWithSeries && hasExpiredBy(instrument, date))) continue;
      listings.forgetStop(order);
      ledger.expire(order, lasts ? SERIES_EXPIRED : END_OF_DAY);
    }
    // The last prices are cleared, so that only tomorrow's trades can trigger tomorrow's stop orders.
    for (const book of listings.books) {
      if (book instanceof SingleBook)
        Object.assign(book, { closePrice: book.lastPrice ?? book.closePrice, lastPrice: undefined, bands: undefined });
    }
  }

  clear(reason: Reason, spared: readonly number[]): void {
    const { ledger, listings } = this.market;
    for (const auction of this.auctions.all()) this.auctions.abandon(auction, reason);
    for (const order of this.openOrders.all()) {
      if (spared.includes(order.id)) continue;
      listings.forgetStop(order);
      ledger.cancel(order, reason);
    }
    for (const book of listings.books) {
      if (book instanceof SingleBook)
        Object.assign(book, {
          lastPrice: undefined,
          closePrice: undefined,
          away: {},
          bands: undefined,
          hasShortSaleTest: false,
        });
    }
    this.market.status.killed.clear();
    this.market.status.blockedMpids.clear();
  }

  halt(symbol: string): void {
    const { status, ledger, listings } = this.market;
    listings.checkUnderlying(symbol);
    if (status.halted.has(symbol)) throw marketRejection('alreadyHalted', { symbol });
    status.halted.add(symbol);
    ledger.emit({ kind: 'halted', at: ledger.now, symbol });
    for (const auction of this.auctions.all())
      if (auction.book.instrument.symbol === symbol) this.auctions.abandon(auction, HALT);
    for (const order of this.openOrders.all()) {
      if (!order.terms.instructions.cancelOnHalt || order.terms.instrument.symbol !== symbol) continue;
      listings.forgetStop(order);
      ledger.cancel(order, CANCEL_ON_HALT);
    }
  }

  resume(symbol: string, withCross = true): void {
    const { status, ledger, listings } = this.market;
    listings.checkUnderlying(symbol);
    if (!status.halted.delete(symbol)) throw marketRejection('notHalted', { symbol });
    ledger.emit({ kind: 'resumed', at: ledger.now, symbol });
    if (withCross) this.cross('opg');
    else for (const order of this.trading(({ terms }) => terms.timeInForce === 'opg')) ledger.cancel(order, NO_CROSS);
    this.revisitBooks();
  }

  /**
   * The orders that still wait for the open, although their symbols now trade, in the sequence in which they enter.
   * Quotes go first, so that the orders find a market.
   */
  dueToEnter(): Order[] {
    const rank = ({ terms }: Order): number => (terms.instructions.quote ? 0 : 1);
    return this.trading(({ awaitsOpen }) => awaitsOpen).sort((a, b) => rank(a) - rank(b) || byArrival(a, b));
  }

  /** The wanted orders whose symbols are trading, oldest first. */
  private trading(isWanted: (order: Order) => boolean): Order[] {
    const { status } = this.market;
    return this.openOrders.all().filter((order) => isWanted(order) && status.trades(order.terms.instrument.symbol));
  }

  /** Runs a cross in each book that has orders for one. A suspended or stopped order takes no part. */
  private cross(timeInForce: 'opg' | 'cls'): void {
    const { market } = this;
    const byBook = new Map<SingleBook, Order[]>();
    for (const order of this.trading((each) => each.terms.timeInForce === timeInForce || joinsOpeningCross(each))) {
      const book = market.listings.bookOf(order);
      if (order.hold) market.ledger.cancel(order, UNFILLED_IN_CROSS);
      else if (book instanceof SingleBook) (byBook.get(book) ?? byBook.set(book, []).get(book))?.push(order);
    }
    for (const [book, orders] of byBook) {
      runCross(market, book, orders, timeInForce === 'opg' ? 'openingCross' : 'closingCross');
      this.enterBalances(orders.filter(({ isOpen, limit }) => isOpen && limit !== undefined));
    }
  }

  /**
   * Rests what a cross has left of its limit orders, before any stop order triggers. They are matched first, because
   * the threshold can keep two orders that reach each other out of the cross.
   */
  private enterBalances(balances: Order[]): void {
    const { ledger, work } = this.market;
    for (const order of balances.sort(byArrival)) {
      ledger.endWait(order, true);
      this.orders.enter(order);
      work.beginCommand();
    }
  }

  /**
   * Checks every strategy again. Orders from an abandoned auction rested without trading, so they may be marketable. Pegged orders also catch up with the market.
   */
  private revisitBooks(): void {
    const { ledger, listings } = this.market;
    for (const book of listings.books)
      if (book instanceof SingleBook ? book.hasPegs : (book.bids.best ?? book.asks.best)) ledger.noteChange(book);
  }
}

function hasExpiredBy(instrument: Instrument, date: string): boolean {
  if (instrument.kind === 'strategy') return instrument.legs.some((leg) => hasExpiredBy(leg.instrument, date));
  return instrument.kind === 'series' && instrument.expiration <= date;
}
