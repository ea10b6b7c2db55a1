import { toWire } from '../../common/text.js';
import { VERSIONS } from '../../fix/dialect/versions.js';
import type { VersionName } from '../../fix/dictionary/built-in.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { Auction } from '../driver-protocol.js';
import { loadTls, openSocket } from '../script/endpoint.js';
import { type BookedOrder, Books } from './books.js';
import type { HasDefect } from './defects.js';
import { ReconnectingInitiator } from './initiator.js';
import { isLegReport } from './fills.js';
import { CustomTag, identityOf, newOrderType, orderBody, replaceType } from './order-messages.js';
import type { Circumstances, Spoken, Voice, VoiceFinder } from './voice.js';
import { type Body, inbound, type Inbound } from './wire.js';

export interface VenueAddress {
  readonly host: string;
  readonly port: number;
  readonly senderCompId: string;
  readonly targetCompId: string;
  readonly heartBtInt: number;
  readonly fixVersion?: VersionName;
  readonly tls?: boolean;
  readonly exchange?: string;
  readonly exchangeDefaults?: Readonly<Record<string, string>>;
}

/** Fields that a case adds to a request as they are, by tag. Null leaves one out. */
type OwnFields = Readonly<Record<string, string | null>>;

/** An exchange with short ClOrdIDs gets only the end of the prefix, so that this many digits still fit. */
const ID_DIGITS = 6;

/** The reference OMS. It sends orders to a venue and keeps books, and learns about the market only through FIX. */
export class Broker {
  readonly books: Books;
  /** Called after each message from the venue about an order. */
  onBooked: ((order: BookedOrder, message: Inbound) => void) | undefined;
  private line: ReconnectingInitiator | undefined;
  private latestRfr: Inbound | undefined;
  private lastId = 0;
  private voice: Voice | undefined;
  /** Each order and replace as it was written for an exchange, by ClOrdID. */
  private readonly spoken = new Map<string, Spoken>();

  constructor(
    private readonly has: HasDefect,
    /** Starts every ClOrdID. */
    private readonly idPrefix = 'B',
    private readonly voiceFor?: VoiceFinder,
  ) {
    this.books = new Books(has);
  }

  connect(address: VenueAddress, reset: boolean): void {
    if (this.line && !reset) return this.line.logOn();
    const { host, port, tls, fixVersion = 'FIX.4.4', exchange, exchangeDefaults, ...identity } = address;
    const voice =
      exchange === undefined ? undefined : this.voiceFor?.(exchange, identity.senderCompId, exchangeDefaults);
    this.voice = voice;
    this.line?.stop();
    this.line = new ReconnectingInitiator(
      () => openSocket({ host, port, tls: tls ? loadTls({}) : undefined }),
      { ...identity, version: VERSIONS[voice?.version ?? fixVersion], voice },
      this.has,
      (message) => this.receive(message),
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

  /** Throws if the exchange has no such order. So do `cancel` and `replace`. */
  place(terms: BookedOrder['terms'] & { readonly capacity?: string }, own?: OwnFields, more: Body = []): BookedOrder {
    const id = this.nextId();
    const spare: Body = [
      [Tag.Account, terms.account],
      [Tag.OrderCapacity, terms.capacity],
      [Tag.Rule80A, terms.capacity],
    ];
    const spoken = this.send(
      newOrderType(terms),
      [[Tag.ClOrdID, id], ...more, ...this.accountOf(terms), ...orderBody(terms, this.has)],
      { spare },
      own,
    );
    if (spoken) this.spoken.set(id, spoken);
    const order = this.books.open(id, terms);
    if (this.has('resends-after-20-seconds'))
      setTimeout(() => order.phase === 'pendingNew' && this.place(terms), 20_000).unref();
    return order;
  }

  /** Answers the latest request for responses with a Quote, or an exchange's `auction` with an order. */
  respond(side: 'buy' | 'sell', qty: number, price: string, auction?: Auction): BookedOrder {
    if (auction) {
      const { id, symbol, legs } = auction;
      const named: Body = [[CustomTag.AuctionID, this.has('responds-without-auction-id') ? undefined : id]];
      return this.place({ symbol, legs, side, qty, price, timeInForce: 'day' }, undefined, named);
    }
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
  cancel(order: BookedOrder, own?: OwnFields): string {
    const { has } = this;
    const id = this.nextId();
    this.send(
      MsgType.OrderCancelRequest,
      [
        [Tag.ClOrdID, has('reuses-clordid') ? order.clOrdId : id],
        [Tag.OrigClOrdID, this.origClOrdIdOf(order)],
        ...identityOf({ ...order.terms, qty: order.orderQty }, has),
      ],
      this.about(order),
      own,
    );
    this.books.ask(order, id, 'pendingCancel');
    if (has('assumes-cancel-succeeds')) order.phase = 'cancelled';
    return id;
  }

  replace(order: BookedOrder, total: number, price: string, own?: OwnFields): string {
    const { has, books } = this;
    const id = this.nextId();
    const qty = has('replaces-with-leaves') ? total - books.stateOf(order).cumQty : total;
    const losesGtc = has('replace-loses-gtc') && order.terms.timeInForce === 'gtc';
    const spoken = this.send(
      replaceType(order.terms),
      [
        [Tag.ClOrdID, id],
        [Tag.OrigClOrdID, this.origClOrdIdOf(order)],
        ...this.accountOf(order.terms),
        ...orderBody({ ...order.terms, qty, price, auction: undefined, ...(losesGtc && { timeInForce: 'day' }) }, has),
      ],
      this.about(order),
      own,
    );
    if (spoken) this.spoken.set(id, spoken);
    books.ask(order, id, 'pendingReplace');
    if (has('assumes-replace-succeeds')) order.orderQty = qty;
    return id;
  }

  private nextId(): string {
    const room = (this.voice?.maxClOrdIdLength ?? Infinity) - ID_DIGITS;
    return `${this.idPrefix.slice(-Math.max(1, room))}${++this.lastId % (this.has('wraps-clordid') ? 10_000 : Infinity)}`;
  }

  /** An exchange gets an account only if it demands one. */
  private accountOf({ account }: BookedOrder['terms']): Body {
    return this.voice ? [] : [[Tag.Account, account]];
  }

  private about({ firstClOrdId, clOrdId, orderId, orderQty }: BookedOrder): Circumstances {
    const latest = this.spoken.get(clOrdId)?.body ?? [];
    return {
      order: this.spoken.get(firstClOrdId),
      spare: [...latest, [Tag.OrderID, orderId], [Tag.OrderQty, orderQty]],
    };
  }

  /** FIX chains a request to the one before it, even while that one is pending. */
  private origClOrdIdOf({ firstClOrdId, clOrdId, pending }: BookedOrder): string {
    return this.has('stale-orig-clordid') ? firstClOrdId : ([...pending.keys()].at(-1) ?? clOrdId);
  }

  private send(msgType: string, body: Body, circumstances?: Circumstances, own: OwnFields = {}): Spoken | undefined {
    if (!this.line) throw new Error('The OMS has not been told to connect.');
    const spoken = this.voice?.write(msgType, body, circumstances);
    const added = Object.entries(own).map(
      ([tag, value]) => [Number(tag), value === null ? undefined : toWire(value)] as const,
    );
    const kept = (spoken?.body ?? body).filter(([tag]) => !(tag in own));
    this.line.session.send(spoken?.msgType ?? msgType, [...kept, ...added]);
    return spoken;
  }

  /** Puts an exchange's message into standard FIX, with its price in the direction of the order's own terms. */
  private understood(received: Inbound): Inbound {
    if (!this.voice) return received;
    const message = inbound(this.voice.read(received.pairs));
    const order = this.books.find(message.get(Tag.ClOrdID) ?? '');
    if (!order || !this.spoken.get(order.firstClOrdId)?.isReversed || isLegReport(message)) return message;
    return inbound(
      message.pairs.map(([tag, value]) => [tag, tag === Tag.LastPx ? `-${value}`.replace('--', '') : value]),
    );
  }

  private receive(received: Inbound): void {
    const message = this.understood(received);
    const { msgType, get } = message;
    if (msgType === MsgType.QuoteRequest) this.latestRfr = message;
    const isReject = msgType === MsgType.Reject || msgType === MsgType.BusinessMessageReject;
    const about = isReject ? this.line?.session.sentAs(Number(get(Tag.RefSeqNum))) : message;
    const order = this.books.book(about?.get(Tag.ClOrdID) ?? about?.get(Tag.QuoteID) ?? '', message);
    if (order) this.onBooked?.(order, message);
    if (order && this.has('needless-logout') && get(Tag.ExecType) === '4') this.line?.session.logOut();
  }
}
