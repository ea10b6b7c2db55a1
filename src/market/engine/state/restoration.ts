import { nameOf } from '../../model/instrument.js';
import type { Order, OrderState } from '../../model/order.js';
import { rejectionOf } from '../../model/rejection.js';
import { SingleBook } from '../book/single-book.js';
import type { ComplexBook } from '../complex/complex-book.js';
import type { ComplexOrder } from '../complex/legging.js';
import { TimeAndSales } from '../time-and-sales.js';
import type { DueTimer } from '../timers.js';
import type { Parts } from './recorder.js';
import type { AuctionState, BookRecord, EngineRecord, HeldOrder, MarketRecord, OpenOrderRecord } from './records.js';

const FEW_TIMERS = 1000;

type FindFinished = (orderId: number) => OrderState | undefined;

/** Collects stored records, and loads them into a new engine. No trading rule runs during the load. */
export class Restoration {
  readonly orders = new Map<number, OpenOrderRecord>();
  private market: MarketRecord | undefined;
  private readonly books = new Map<string, BookRecord>();
  private readonly timeAndSales = new TimeAndSales();
  private timers: DueTimer[] = [];
  private timersAtLastPrune = 0;

  add(record: EngineRecord): void {
    if (record.kind === 'market') this.market = record;
    else if (record.kind === 'book') this.addBook(record);
    else if (record.kind === 'openOrder') this.orders.set(record.id, record);
    else if (this.timers.push(record) > 2 * this.timersAtLastPrune + FEW_TIMERS) this.pruneTimers();
  }

  noteFinished(orderId: number): void {
    this.orders.delete(orderId);
  }

  /** Throws a Rejection for an open order whose instrument is no longer listed. */
  applyTo(parts: Parts, findFinished: FindFinished): void {
    const { market } = this;
    const { ledger, listings, status, timers } = parts.market;
    if (!market) return;
    [ledger.now, ledger.arrivals, status.isOpen] = [market.now, market.arrivals, market.isOpen];
    Object.assign(ledger.ids, market.ids);
    status.lastOrderIdAtClose = market.lastOrderIdAtClose ?? market.ids.order;
    for (const symbol of market.halted) status.halted.add(symbol);
    for (const login of market.killed ?? []) status.killed.add(login);
    for (const mpid of market.blockedMpids ?? []) status.blockedMpids.add(mpid);
    this.pruneTimers();
    for (const { at, timer } of this.timers) timers.add(at, timer);

    const strategies: (readonly [ComplexBook, BookRecord])[] = [];
    for (const record of this.books.values()) {
      // The settings may no longer list this book. That is harmless if it has no open orders, so the Rejection is
      // ignored.
      rejectionOf(() => {
        const book = listings.list(listings.findAccepted(record.instrument).book);
        const { away = {}, lastPrice, closePrice, bands, hasShortSaleTest = false } = record;
        if (book instanceof SingleBook) {
          Object.assign(book, { away, lastPrice, closePrice, bands, hasShortSaleTest });
          parts.timeAndSales.restore(book.instrument, this.timeAndSales.after(book.instrument, 0));
        } else strategies.push([book, record]);
      });
    }
    this.restoreOrders(parts);

    for (const [book, { watchedAs, reCoa }] of strategies.toSorted(
      ([, a], [, b]) => (a.watchedAs ?? 0) - (b.watchedAs ?? 0),
    ))
      if (watchedAs !== undefined) parts.strategies.restore(book, watchedAs, reCoa);
    const running = strategies.flatMap(([book, { auction }]) => (auction ? [{ book, auction }] : []));
    running.sort((a, b) => a.auction.id.length - b.auction.id.length || (a.auction.id < b.auction.id ? -1 : 1));
    for (const { book, auction } of running) restoreAuction(parts, book, auction, findFinished);
  }

  private addBook(record: BookRecord): void {
    const { instrument, sales } = record;
    this.books.set(nameOf(instrument), record);
    if (sales && instrument.kind !== 'strategy') this.timeAndSales.restore(instrument, sales);
  }

  /** Drops the timers that have fired, and the expiry timers of finished orders. */
  private pruneTimers(): void {
    const now = this.market?.now ?? 0;
    this.timers = this.timers.filter(
      ({ at, timer }) => at > now && (timer.kind !== 'expiry' || this.orders.has(timer.orderId)),
    );
    this.timersAtLastPrune = this.timers.length;
  }

  private restoreOrders({ market: { listings }, openOrders, quotes }: Parts): void {
    const resting: Order[] = [];
    for (const record of [...this.orders.values()].sort((a, b) => a.id - b.id)) {
      const { pending, triggered, place, arrival, arrivedAt, priority, displayedQty, peggedPrice } = record;
      const order = listings.orderFrom(record);
      Object.assign(order, {
        pending,
        triggered,
        inAuction: place === 'auction',
        awaitsOpen: place === 'beforeOpen',
        arrival,
        arrivedAt,
        priority,
        displayedQty,
        peggedPrice,
        wasShownAtBid: record.wasShownAtBid ?? false,
      });
      openOrders.add(order);
      if (place === 'book') resting.push(order);
      const book = listings.bookOf(order);
      if (!(book instanceof SingleBook)) continue;
      const { stopPrice, quote, peg } = order.terms.instructions;
      if (quote) quotes.restore(order);
      if (order.awaitsOpen) continue;
      if (peg) book.pegs.add(order, false);
      if (stopPrice !== undefined && !triggered && !order.hold) book.stops.add(order, stopPrice);
    }
    openOrders.update([]);
    for (const order of resting.sort((a, b) => a.priority - b.priority))
      listings.bookOf(order).own(order.side).insert(order);
  }
}

function restoreAuction(parts: Parts, book: ComplexBook, state: AuctionState, findFinished: FindFinished): void {
  const orderOf = (id: number): Order => {
    const open = parts.openOrders.get(id);
    if (open) return open;
    const finished = findFinished(id);
    if (!finished) throw new Error(`Auction ${state.id} holds the unknown order ${id}`);
    return parts.market.listings.orderFrom(finished);
  };
  const isOpen = (id: number): boolean => parts.openOrders.get(id) !== undefined;
  const held = ({ orderId, collar, pending }: HeldOrder): ComplexOrder => {
    const order = orderOf(orderId);
    order.pending ??= pending;
    return { book, order, collar };
  };
  parts.auctions.add({
    ...state,
    book,
    initiator: held(state.initiator),
    joined: state.joined.map(held),
    waiting: state.waiting.map(held),
    responses: state.responses.filter(isOpen).map(orderOf),
    eligibleContras: new Set(state.eligibleContras.filter(isOpen).map(orderOf)),
  });
}
