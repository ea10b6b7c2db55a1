import type { Command } from '../../model/commands.js';
import type { MarketEvent } from '../../model/events.js';
import type { Order } from '../../model/order.js';
import type { Auction } from '../auction/auction.js';
import type { Auctions } from '../auction/auctions.js';
import { SingleBook } from '../book/single-book.js';
import type { ComplexBook } from '../complex/complex-book.js';
import type { ComplexOrder } from '../complex/legging.js';
import type { StrategyMonitor } from '../auction/strategy-monitor.js';
import type { Market } from '../market.js';
import type { OpenOrders } from '../orders/open-orders.js';
import type { QuoteHandler } from '../orders/quote-handler.js';
import type { TimeAndSales } from '../time-and-sales.js';
import type { DueTimer } from '../timers.js';
import type { AuctionState, BookRecord, EngineRecord, HeldOrder, OpenOrderRecord, TimerRecord } from './records.js';

/** The parts of an engine that hold its state. */
export interface Parts {
  readonly market: Market;
  readonly openOrders: OpenOrders;
  readonly auctions: Auctions;
  readonly strategies: StrategyMonitor;
  readonly quotes: QuoteHandler;
  readonly timeAndSales: TimeAndSales;
}

const ENTERS_AUCTION: readonly MarketEvent['kind'][] = [
  'accepted',
  'replaced',
  'released',
  'adjusted',
  'enteredAuction',
];

/**
 * Tracks which orders and books have changed, and returns their state as records for the store. Finished orders get no
 * record.
 */
export class Recorder {
  hasChanged = false;
  private readonly orderIds = new Set<number>();
  private readonly books = new Set<SingleBook | ComplexBook>();
  /** The number of books that have been recorded. Books with a higher ID are new. */
  private recordedBooks = 0;
  /** The ID of the last trade that has been recorded. */
  private recordedTrade: number;

  constructor(private readonly parts: Parts) {
    this.recordedTrade = parts.market.ledger.ids.trade;
    parts.market.timers.added = [];
    parts.strategies.onAffected = (book) => this.books.add(book);
  }

  note(command: Command, events: readonly MarketEvent[]): void {
    const { listings } = this.parts.market;
    const { orderIds, books } = this;
    this.hasChanged = true;
    for (const event of events) {
      if (event.kind === 'trade') books.add(listings.findAccepted(event.instrument).book);
      else if (event.kind === 'quoted') {
        for (const { id } of event.sides) orderIds.add(id);
        if (event.quote.auctionId !== undefined) books.add(listings.findAccepted(event.quote.instrument).book);
      } else if (event.kind === 'repriced') orderIds.add(event.orderId);
      else if (event.kind === 'opened') {
        for (const { id } of this.parts.openOrders.all()) orderIds.add(id);
      } else if (event.kind === 'resumed') {
        // Some orders, such as stop orders, end their wait without an event.
        for (const { id, terms } of this.parts.openOrders.all())
          if (terms.instructions.waitsForOpen && terms.instrument.symbol === event.symbol) orderIds.add(id);
      } else if ('order' in event) {
        const { id, leavesQty, terms } = event.order;
        if (leavesQty > 0) orderIds.add(id);
        // A complex order may have entered its strategy's auction.
        if (terms.instrument.kind === 'strategy' && ENTERS_AUCTION.includes(event.kind))
          books.add(listings.findAccepted(terms.instrument).book);
      }
    }
    if ('instrument' in command && !events.some(({ kind }) => kind === 'rejected'))
      books.add(listings.single(command.instrument));
    else if (command.kind === 'close' || command.kind === 'clear') this.recordedBooks = 0;
  }

  /** Returns records for what has changed since the last call of changes() or everything(). */
  *changes(): Generator<EngineRecord> {
    const { market, openOrders } = this.parts;
    const { listings, timers } = market;
    if (!this.hasChanged) return;
    yield this.marketRecord();
    for (const id of this.orderIds) {
      const order = openOrders.get(id);
      if (order) yield orderRecord(order);
    }
    // New books are recorded in creation order, because that order breaks ties between strategies.
    for (const book of this.books) if (book.id < this.recordedBooks) yield this.bookRecord(book, this.recordedTrade);
    for (const book of listings.booksFrom(this.recordedBooks)) yield this.bookRecord(book, this.recordedTrade);
    yield* (timers.added ?? []).map(timerRecord);
    this.forgetChanges();
  }

  /** Returns records for the whole state. Orders are read lazily, so each shows its state at the time it is read. */
  everything(): Iterable<EngineRecord>[] {
    const { market, openOrders } = this.parts;
    this.forgetChanges();
    return [
      [this.marketRecord()],
      orderRecords(openOrders.all()),
      market.listings.books.map((book) => this.bookRecord(book, 0)),
      market.timers.all().map(timerRecord),
    ];
  }

  private forgetChanges(): void {
    const { ledger, listings, timers } = this.parts.market;
    this.recordedTrade = ledger.ids.trade;
    this.orderIds.clear();
    this.books.clear();
    [this.recordedBooks, this.hasChanged, timers.added] = [listings.nextBookId, false, []];
  }

  private marketRecord(): EngineRecord {
    const { ledger, status } = this.parts.market;
    const { now, arrivals, ids } = ledger;
    return {
      kind: 'market',
      now,
      arrivals,
      ids: { ...ids },
      isOpen: status.isOpen,
      halted: [...status.halted],
      killed: [...status.killed],
      blockedMpids: status.blockedMpids.size > 0 ? [...status.blockedMpids] : undefined,
      lastOrderIdAtClose: status.isOpen ? undefined : status.lastOrderIdAtClose,
    };
  }

  private bookRecord(book: SingleBook | ComplexBook, afterTrade: number): BookRecord {
    const { instrument } = book;
    if (book instanceof SingleBook) {
      const { away, lastPrice, closePrice, bands, hasShortSaleTest } = book;
      const sales = this.parts.timeAndSales.after(book.instrument, afterTrade);
      return { kind: 'book', instrument, away, lastPrice, closePrice, bands, hasShortSaleTest, sales };
    }
    const auction = this.parts.auctions.in(book);
    return {
      kind: 'book',
      instrument,
      ...this.parts.strategies.stateOf(book),
      auction: auction && auctionState(auction),
    };
  }
}

function* orderRecords(orders: readonly Order[]): Generator<EngineRecord> {
  for (const order of orders) if (order.isOpen) yield orderRecord(order);
}

function orderRecord(order: Order): OpenOrderRecord {
  return {
    kind: 'openOrder',
    id: order.id,
    terms: order.terms,
    clOrdId: order.clOrdId,
    orderQty: order.orderQty,
    cumQty: order.cumQty,
    leavesQty: order.leavesQty,
    notional: order.notional,
    legNotionals: order.legNotionals,
    ending: order.ending,
    pending: order.pending,
    hold: order.hold,
    priorDays: order.priorDays,
    triggered: order.triggered,
    place: order.isResting ? 'book' : order.inAuction ? 'auction' : order.awaitsOpen ? 'beforeOpen' : undefined,
    arrival: order.arrival,
    arrivedAt: order.arrivedAt,
    priority: order.priority,
    displayedQty: order.displayedQty,
    peggedPrice: order.peggedPrice,
    wasShownAtBid: order.wasShownAtBid || undefined,
  };
}

function timerRecord({ at, timer }: DueTimer): TimerRecord {
  return { kind: 'timer', at, timer };
}

function auctionState(auction: Auction): AuctionState {
  const { id, resumed, endsAt, arrivalsAtStart, outbid } = auction;
  const held = ({ order, collar }: ComplexOrder): HeldOrder => ({
    orderId: order.id,
    collar,
    pending: order.isOpen ? undefined : order.pending,
  });
  return {
    id,
    resumed,
    endsAt,
    arrivalsAtStart,
    outbid,
    initiator: held(auction.initiator),
    joined: auction.joined.map(held),
    waiting: auction.waiting.map(held),
    responses: auction.responses.map((order) => order.id),
    eligibleContras: [...auction.eligibleContras].map((order) => order.id),
  };
}
