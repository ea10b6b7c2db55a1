import type { Message } from '../fix/codec/message.js';
import { builtInDictionary } from '../fix/dictionary/built-in.js';
import type { Counterparty } from '../fix/session/counterparty.js';
import type { Application } from '../fix/session/host.js';
import { MsgType, NEW_ORDERS, Tag } from '../fix/tags.js';
import type { MarketEvent } from '../market/model/events.js';
import type { OrderState, Reason } from '../market/model/order.js';
import { Client } from './client.js';
import { restateCarriedOrders } from './delivery/carried-orders.js';
import { Reporter } from './delivery/reporter.js';
import type { WireIds } from './ids.js';
import { BookFeed } from './market-data/book-feed.js';
import { securityDefinition, securityList } from './market-data/securities.js';
import { StatusFeed } from './market-data/status-feed.js';
import { SubscriptionRequestType } from './market-data/subscriptions.js';
import type { MarketPort } from './market-port.js';
import { BusinessRejectReason, sendBusinessReject } from './messages/business-reject.js';
import type { OrderContexts } from './order-contexts.js';
import { rejectText, fixRejection } from './rejections.js';
import { ReportMaker } from './reports/report-maker.js';
import type { RequestContext, Handler } from './request-context.js';
import { cancelOrder, replaceOrder } from './requests/cancel-replace.js';
import { dontKnowTrade } from './requests/dont-know-trade.js';
import { floorTrade } from './requests/floor-trade.js';
import { massQuote } from './requests/mass-quote.js';
import { massCancel, massStatus } from './requests/mass-requests.js';
import { newOrder } from './requests/new-order.js';
import { serveWithFaults } from './requests/order-faults.js';
import { noteRefusedChange } from './requests/order-lookup.js';
import { orderStatus, sendStatus } from './requests/order-status.js';
import { cancelQuotes, quote } from './requests/quotes.js';
import { asSent, translated } from './requests/translate.js';
import { translationOf } from './translation.js';

interface Served {
  readonly handle: Handler;
  /**
   * How to recognise a PossResend of this request: by the session's ClOrdIDs, or by the ID in the given tag. Undefined
   * for a query, which is always answered again.
   */
  readonly knownBy?: 'clOrdId' | number;
}

const SERVED = new Map<string, Served>([
  [MsgType.NewOrderSingle, { handle: newOrder, knownBy: 'clOrdId' }],
  [MsgType.NewOrderMultileg, { handle: newOrder, knownBy: 'clOrdId' }],
  [MsgType.NewOrderCross, { handle: floorTrade, knownBy: 'clOrdId' }],
  [MsgType.OrderCancelRequest, { handle: cancelOrder, knownBy: 'clOrdId' }],
  [MsgType.OrderCancelReplaceRequest, { handle: replaceOrder, knownBy: 'clOrdId' }],
  [MsgType.MultilegOrderCancelReplace, { handle: replaceOrder, knownBy: 'clOrdId' }],
  [MsgType.OrderStatusRequest, { handle: orderStatus }],
  [MsgType.OrderMassStatusRequest, { handle: massStatus }],
  [MsgType.OrderMassCancelRequest, { handle: massCancel, knownBy: Tag.ClOrdID }],
  [MsgType.DontKnowTrade, { handle: dontKnowTrade, knownBy: Tag.ExecID }],
  [MsgType.Quote, { handle: quote, knownBy: Tag.QuoteID }],
  [MsgType.MassQuote, { handle: massQuote, knownBy: Tag.QuoteID }],
  [MsgType.QuoteCancel, { handle: cancelQuotes, knownBy: Tag.QuoteID }],
  [MsgType.SecurityListRequest, { handle: securityList }],
  [MsgType.SecurityDefinitionRequest, { handle: securityDefinition }],
]);

const DISCONNECT: Reason = { code: 'DISCONNECT', text: 'The session ended, and it is set to cancel on disconnect.' };

/** Translates FIX application messages into market commands, and market events into FIX messages. */
export class Gateway implements Application {
  private readonly context: RequestContext;
  private readonly reporter: Reporter;
  private readonly books: BookFeed;
  private readonly statuses: StatusFeed;
  /** The clients that have held requests, so that a tick need not visit the others. */
  private readonly holding = new Set<Client>();
  private readonly served: ReadonlyMap<string, Served>;

  constructor(
    market: MarketPort,
    ids: WireIds,
    orderContexts: OrderContexts,
    /** The clients, keyed by CompID. */
    private readonly clients: ReadonlyMap<string, Client>,
    private readonly wallClock: () => number,
    explain: RequestContext['explain'],
  ) {
    const reports = new ReportMaker(ids, market.feeFor);
    this.context = { market, ids, reports, orderContexts, clients, explain };
    this.reporter = new Reporter(clients, this.context);
    this.books = new BookFeed(this.context);
    this.statuses = new StatusFeed(this.context);
    this.served = new Map<string, Served>([
      ...SERVED,
      [MsgType.MarketDataRequest, { handle: (_, client, message) => this.books.request(client, message) }],
      [MsgType.SecurityStatusRequest, { handle: (_, client, message) => this.statuses.security(client, message) }],
      [
        MsgType.TradingSessionStatusRequest,
        { handle: (_, client, message) => this.statuses.tradingSession(client, message) },
      ],
    ]);
  }

  publish(events: readonly MarketEvent[]): void {
    this.reporter.publish(events);
    this.context.orderContexts.archive(events);
    this.statuses.publish(events);
    this.books.publish(events);
  }

  onMessage(party: Counterparty, received: Message): void {
    const client = clientOf(party);
    const message = translated(this.context, client, received);
    const disconnect = translationOf(message)?.disconnect;
    if (disconnect !== undefined) return client.protocol?.end(`was disconnected: ${disconnect}`, 'warn');
    const served = this.served.get(message.msgType);
    if (!served) {
      const name = builtInDictionary().messageName(message.msgType) ?? '';
      const text = rejectText(fixRejection('unsupportedMessage', { name, msgType: message.msgType }));
      return sendBusinessReject(client, message, BusinessRejectReason.UnsupportedMessageType, text);
    }
    if (client.profile.role === 'dropCopy') {
      const text = rejectText(fixRejection('requestFromDropCopy'));
      return sendBusinessReject(client, message, BusinessRejectReason.NotAuthorized, text);
    }
    const subscription = served.knownBy === undefined ? message.text(Tag.SubscriptionRequestType) : undefined;
    if (subscription !== undefined && !Object.values<string>(SubscriptionRequestType).includes(subscription)) {
      const text = rejectText(fixRejection('unknownSubscriptionType'));
      return sendBusinessReject(client, message, BusinessRejectReason.Other, text);
    }
    if (client.exchange?.requestRules.possResend !== 'new' && isRepeat(client, message, served)) {
      const wantsStatus = client.style.possResend === 'status' && NEW_ORDERS.includes(message.msgType);
      return wantsStatus ? orderStatus(this.context, client, message) : undefined;
    }
    if (client.faults.isArmed || client.gate.heldCount > 0 || client.profile.requestsPerSecond !== undefined)
      serveWithFaults(this.context, client, message, served.handle, this.wallClock());
    else served.handle(this.context, client, message);
    this.context.orderContexts.endRequest();
    if (client.gate.heldCount > 0) this.holding.add(client);
  }

  onInvalidMessage(party: Counterparty, message: Message): void {
    noteRefusedChange(this.context, clientOf(party), message);
  }

  tick(): void {
    for (const client of this.holding) {
      // A reset of the venue replaces every client, and discards the held requests.
      const isCurrent = this.clients.get(client.profile.compId) === client;
      if (isCurrent) client.gate.release(this.wallClock());
      if (!isCurrent || client.gate.heldCount === 0) this.holding.delete(client);
    }
  }

  /** Frees the ClOrdIDs of finished orders for reuse, because a ClOrdID only has to be unique within a day. */
  onNewDay(): void {
    const { queries } = this.context.market;
    for (const { orderIds, requests } of this.clients.values()) {
      requests.forgetAll();
      orderIds.keepOnly((orderId) => queries.openOrder(orderId) !== undefined);
    }
  }

  onLogon(party: Counterparty, isReset: boolean): void {
    const client = clientOf(party);
    if (client.profile.rfr) this.reporter.rfrClients.add(client);
    if (isReset) client.requests.forget('refusedIds');
    // The reset has discarded the restatements that were waiting for this client.
    if (client.takeMissedRestatements() && isReset && this.context.market.queries.isOpen)
      restateCarriedOrders(this.context, client);
  }

  /** Sends a status report that the client did not ask for. Returns false if the order has no FIX session. */
  reportStatus(order: OrderState): boolean {
    const client = this.clients.get(order.terms.participant.login);
    if (client) sendStatus(this.context, client, undefined, order);
    return client !== undefined;
  }

  onDisconnect(party: Counterparty): void {
    const client = clientOf(party);
    this.reporter.rfrClients.delete(client);
    for (const feed of [this.books, this.statuses]) feed.forget(client);
    const { exchange, profile } = client;
    if (!exchange && !profile.cancelOnDisconnect) return;
    const { market } = this.context;
    const orderIds = market.queries
      .openOrders(client.compId)
      .filter((order) => exchange?.cancelsOnDisconnect(client, market, asSent(this.context, order)) ?? true)
      .map(({ id }) => id);
    market.execute({ kind: 'massCancel', orderIds, reason: DISCONNECT });
  }
}

function clientOf(party: Counterparty): Client {
  if (party instanceof Client) return party;
  throw new Error(`${party.compId} is not a client`);
}

/** Whether a message is a PossResend of an earlier request. Also records the ID of a quote or a mass cancel. */
function isRepeat(client: Client, message: Message, { knownBy }: Served): boolean {
  const mayRepeat = message.flag(Tag.PossResend);
  if (typeof knownBy === 'number') {
    const key = `${message.msgType} ${message.text(knownBy) ?? ''}`;
    const seen = client.requests.get('requestKeys', key) !== undefined;
    client.requests.set('requestKeys', key);
    return mayRepeat && seen;
  }
  const clOrdId = knownBy && mayRepeat ? message.text(Tag.ClOrdID) : undefined;
  return (
    clOrdId !== undefined && (client.orderIds.has(clOrdId) || client.requests.get('refusedIds', clOrdId) !== undefined)
  );
}
