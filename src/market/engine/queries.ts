import type { AuctionRole } from '../model/events.js';
import { compareSingles, nameOf, type Instrument, type Strategy, type Single } from '../model/instrument.js';
import type { OrderState } from '../model/order.js';
import type { Price } from '../model/price.js';
import { rejectionOf } from '../model/rejection.js';
import type { Bands } from '../model/rulebook.js';
import type { Side } from '../model/side.js';
import type { Quote } from '../model/terms.js';
import type { Auctions } from './auction/auctions.js';
import type { ReCoaState } from './auction/re-coa.js';
import { auctionFor } from './auction/responses.js';
import { ComplexBook } from './complex/complex-book.js';
import type { StrategyMonitor } from './auction/strategy-monitor.js';
import { DepthView, type DepthLevel } from './depth.js';
import type { Market } from './market.js';
import type { OpenOrders } from './orders/open-orders.js';
import type { QuoteHandler } from './orders/quote-handler.js';

const RIGHTS = ['call', 'put'] as const;

export type { DepthLevel };

/** The displayed size at each price, best price first. */
interface Depth {
  readonly bids: DepthLevel[];
  readonly asks: DepthLevel[];
}

export interface StrategyView extends Depth {
  readonly strategy: Strategy;
  readonly derivedBid: Price | undefined;
  readonly derivedAsk: Price | undefined;
  readonly auction: { readonly id: string; readonly endsAt: number } | undefined;
  readonly reCoa: ReCoaState | undefined;
}

export interface RunningAuction {
  readonly id: string;
  readonly strategy: Strategy;
  readonly qty: number;
  readonly startedAt: number;
  readonly endsAt: number;
  readonly orders: readonly { readonly orderId: number; readonly role: AuctionRole }[];
  readonly responses: readonly { readonly orderId: number; readonly at: number }[];
}

/** Read-only access to the engine's state. A query for an unknown instrument throws a Rejection. */
export class Queries {
  constructor(
    private readonly market: Market,
    private readonly open: OpenOrders,
    private readonly auctions: Auctions,
    private readonly quotes: QuoteHandler,
    private readonly watched: StrategyMonitor,
  ) {}

  get isOpen(): boolean {
    return this.market.status.isOpen;
  }

  get haltedSymbols(): string[] {
    return [...this.market.status.halted];
  }

  /** The underlyings in which an order waits for the open. */
  awaitedSymbols(): Set<string> {
    return new Set(this.open.all().flatMap(({ awaitsOpen, terms }) => (awaitsOpen ? terms.instrument.symbol : [])));
  }

  /** The ID that the next accepted order will get. */
  get nextOrderId(): number {
    return this.market.ledger.ids.order + 1;
  }

  trades(symbol: string): boolean {
    return this.market.status.trades(symbol);
  }

  tickAt(instrument: Single, price: Price): Price {
    return this.market.listings.single(instrument).tickAt(price);
  }

  /** The price of the book's last trade, today or on an earlier day. A bust does not undo it. */
  lastPrice(instrument: Single): Price | undefined {
    const { lastPrice, closePrice } = this.market.listings.single(instrument);
    return lastPrice ?? closePrice;
  }

  /** The order on that side that trades next. */
  topOrder(instrument: Single, side: Side): (OrderState & { readonly availableQty: number }) | undefined {
    const { top } = this.market.listings.single(instrument).own(side);
    return top && { ...top.state(), availableQty: top.availableQty };
  }

  /** The derived market of a strategy in canonical form, as an RFR gives it. */
  derivedMarket(strategy: Strategy): { readonly bid?: Price; readonly ask?: Price } {
    const { book } = this.market.listings.findAccepted(strategy);
    return book instanceof ComplexBook ? { bid: book.derivedFor('sell'), ask: book.derivedFor('buy') } : {};
  }

  checkListed(instrument: Instrument): void {
    this.market.listings.find(instrument);
  }

  /** Returns the equities and series in the settings, any listed on first use, and the active strategies. */
  listed(): Instrument[] {
    const { rulebook, listings } = this.market;
    const series = rulebook.optionClasses.flatMap(({ underlying: symbol, expirations, strikes }) =>
      expirations.flatMap((expiration) =>
        strikes.flatMap((strike) =>
          RIGHTS.map((right): Single => ({ kind: 'series', symbol, expiration, strike, right })),
        ),
      ),
    );
    const booked = listings.books.flatMap(({ instrument }) => (instrument.kind === 'strategy' ? [] : [instrument]));
    const singles = [...new Map([...booked, ...series].map((each) => [nameOf(each), each])).values()];
    singles.sort((a, b) => (a.symbol === b.symbol ? compareSingles(a, b) : a.symbol < b.symbol ? -1 : 1));
    return [...singles, ...this.strategies().map(({ strategy }) => strategy)];
  }

  /** Throws the Rejection that the quote would get, without entering it. */
  checkQuote(quote: Quote): void {
    this.quotes.check(quote);
  }

  /** Each strategy with a resting order or a running auction. */
  strategies(): StrategyView[] {
    return this.market.listings.books.flatMap((book) => {
      if (!(book instanceof ComplexBook)) return [];
      const running = this.auctions.in(book);
      if (!running && !book.bids.best && !book.asks.best) return [];
      const auction = running && { id: running.id, endsAt: running.endsAt };
      return [
        {
          strategy: book.instrument,
          derivedBid: book.derivedFor('sell'),
          derivedAsk: book.derivedFor('buy'),
          auction,
          reCoa: this.watched.stateOf(book).reCoa,
          ...this.depth(book.instrument),
        },
      ];
    });
  }

  runningAuctions(): RunningAuction[] {
    return this.auctions.all().map(({ id, book, initiator, resumed, joined, waiting, responses, endsAt }) => ({
      id,
      strategy: book.instrument,
      qty: [initiator, ...joined].reduce((sum, { order }) => sum + order.leavesQty, 0),
      startedAt: endsAt - (book.rules.coa?.responseMs ?? 0),
      endsAt,
      orders: [
        { orderId: initiator.order.id, role: resumed ? 'reCoa' : 'initiator' } as const,
        ...joined.map(({ order }) => ({ orderId: order.id, role: 'joined' }) as const),
        ...waiting.map(({ order }) => ({ orderId: order.id, role: 'waiting' }) as const),
      ],
      responses: responses.map((order) => ({ orderId: order.id, at: order.arrivedAt })),
    }));
  }

  get openOrderCount(): number {
    return this.open.count;
  }

  openOrder(orderId: number): OrderState | undefined {
    return this.open.get(orderId)?.state();
  }

  /** Returns a session's open orders, responses and quote sides, oldest first. */
  openOrders(login: string): OrderState[] {
    return this.open.of(login).map((order) => order.state());
  }

  /** Returns a running auction's strategy, as its RFR gave it. */
  strategyIn(auctionId: string): Strategy {
    return auctionFor(this.auctions, auctionId).book.instrument;
  }

  /** The ID of the running auction in a strategy, however its legs are written. It never throws. */
  auctionIn(instrument: Instrument): string | undefined {
    let id: string | undefined;
    rejectionOf(() => {
      const { book } = this.market.listings.findAccepted(instrument);
      if (book instanceof ComplexBook) id = this.auctions.in(book)?.id;
    });
    return id;
  }

  isKilled(login: string): boolean {
    return this.market.status.killed.has(login);
  }

  priceControls(instrument: Single): { readonly bands: Bands | undefined; readonly hasShortSaleTest: boolean } {
    const { bands, hasShortSaleTest } = this.market.listings.single(instrument);
    return { bands, hasShortSaleTest };
  }

  awayQuote(instrument: Single): { readonly bid?: Price; readonly ask?: Price } {
    return this.market.listings.single(instrument).away;
  }

  /** Returns a book's depth. For a strategy, prices follow the legs as written, and auction responses are included. */
  depth(instrument: Instrument, mostLevels = Infinity): Depth {
    const view = this.depthView(instrument);
    return { bids: view.levels('buy', mostLevels), asks: view.levels('sell', mostLevels) };
  }

  depthView(instrument: Instrument): DepthView {
    const { listings } = this.market;
    const { book, reversed } =
      instrument.kind === 'strategy' ? listings.findAccepted(instrument) : listings.find(instrument);
    const responses = (book instanceof ComplexBook && this.auctions.in(book)?.responses) || [];
    return new DepthView(book, reversed, responses);
  }
}
