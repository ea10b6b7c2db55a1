import { VERSIONS } from '../../fix/dialect/versions.js';
import type { VersionName } from '../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { RequestedOrder } from '../driver-protocol.js';
import { loadTls, openSocket } from '../script/endpoint.js';
import { type BookedOrder, Books } from './books.js';
import type { HasDefect } from './defects.js';
import { ReconnectingInitiator } from './initiator.js';
import { identityOf, newOrderType, orderBody, replaceType } from './order-messages.js';
import type { Body, Inbound } from './wire.js';

export interface VenueAddress {
  readonly host: string;
  readonly port: number;
  readonly senderCompId: string;
  readonly targetCompId: string;
  readonly heartBtInt: number;
  readonly fixVersion?: VersionName;
  readonly tls?: boolean;
}

/** The reference OMS. It sends orders to a venue and keeps books, and learns about the market only through FIX. */
export class Broker {
  readonly books: Books;
  /** Called after each message from the venue about an order. */
  onBooked: ((order: BookedOrder, message: Inbound) => void) | undefined;
  private line: ReconnectingInitiator | undefined;
  private latestRfr: Inbound | undefined;
  private lastId = 0;

  constructor(
    private readonly has: HasDefect,
    /** Starts every ClOrdID. */
    private readonly idPrefix = 'B',
  ) {
    this.books = new Books(has);
  }

  connect({ host, port, tls, fixVersion = 'FIX.4.4', ...identity }: VenueAddress, reset: boolean): void {
    if (this.line && !reset) return this.line.logOn();
    this.line?.stop();
    this.line = new ReconnectingInitiator(
      () => openSocket({ host, port, tls: tls ? loadTls({}) : undefined }),
      { ...identity, version: VERSIONS[fixVersion] },
      this.has,
      { onMessage: (message) => this.receive(message) },
    );
  }

  logOut(): void {
    this.line?.logOut();
  }

  /** Imitates a crash and a restart. The connection is lost, and all that a real OMS would store is kept. */
  restart(): void {
    this.line?.crash();
  }

  stop(): void {
    this.line?.stop();
  }

  place(terms: RequestedOrder): BookedOrder {
    const id = this.nextId();
    this.send(newOrderType(terms), [[Tag.ClOrdID, id], ...orderBody(terms, this.has)]);
    return this.books.open(id, terms);
  }

  /** Answers the latest request for responses with a Quote. */
  respond(side: 'buy' | 'sell', qty: number, price: string): BookedOrder {
    const id = this.nextId();
    const symbol = this.latestRfr?.get(Tag.Symbol) ?? '';
    this.send(MsgType.Quote, [
      [Tag.QuoteReqID, this.has('responds-without-auction-id') ? undefined : this.latestRfr?.get(Tag.QuoteReqID)],
      [Tag.QuoteID, id],
      [Tag.Symbol, symbol],
      [side === 'buy' ? Tag.BidPx : Tag.OfferPx, price],
      [side === 'buy' ? Tag.BidSize : Tag.OfferSize, qty],
    ]);
    return this.books.open(id, { symbol, side, qty, price, timeInForce: 'day' });
  }

  /** Returns the ClOrdID of the request. So does `replace`. */
  cancel(order: BookedOrder): string {
    const { has } = this;
    const id = this.nextId();
    this.send(MsgType.OrderCancelRequest, [
      [Tag.ClOrdID, has('reuses-clordid') ? order.clOrdId : id],
      [Tag.OrigClOrdID, this.origClOrdIdOf(order)],
      ...identityOf({ ...order.terms, qty: order.orderQty }, has),
    ]);
    this.books.ask(order, id, 'pendingCancel');
    if (has('assumes-cancel-succeeds')) order.phase = 'cancelled';
    return id;
  }

  replace(order: BookedOrder, total: number, price: string): string {
    const { has, books } = this;
    const id = this.nextId();
    const qty = has('replaces-with-leaves') ? total - books.stateOf(order).cumQty : total;
    const losesGtc = has('replace-loses-gtc') && order.terms.timeInForce === 'gtc';
    this.send(replaceType(order.terms), [
      [Tag.ClOrdID, id],
      [Tag.OrigClOrdID, this.origClOrdIdOf(order)],
      ...orderBody({ ...order.terms, qty, price, auction: undefined, ...(losesGtc && { timeInForce: 'day' }) }, has),
    ]);
    books.ask(order, id, 'pendingReplace');
    if (has('assumes-replace-succeeds')) order.orderQty = qty;
    return id;
  }

  private nextId(): string {
    return `${this.idPrefix}${++this.lastId}`;
  }

  /** FIX chains a request to the one before it, even while that one is pending. */
  private origClOrdIdOf({ firstClOrdId, clOrdId, pending }: BookedOrder): string {
    return this.has('stale-orig-clordid') ? firstClOrdId : ([...pending.keys()].at(-1) ?? clOrdId);
  }

  private send(msgType: string, body: Body): void {
    if (!this.line) throw new Error('The OMS has not been told to connect.');
    this.line.session.send(msgType, body);
  }

  private receive(message: Inbound): void {
    const { msgType, get } = message;
    if (msgType === MsgType.QuoteRequest) this.latestRfr = message;
    const isReject = msgType === MsgType.Reject || msgType === MsgType.BusinessMessageReject;
    const about = isReject ? this.line?.session.sentAs(Number(get(Tag.RefSeqNum))) : message;
    const order = this.books.book(about?.get(Tag.ClOrdID) ?? about?.get(Tag.QuoteID) ?? '', message);
    if (order) this.onBooked?.(order, message);
    if (order && this.has('needless-logout') && get(Tag.ExecType) === '4') this.line?.session.logOut();
  }
}
