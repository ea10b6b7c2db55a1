import type { MarketEvent } from '../engine/events.js';
import type { Reason } from '../engine/order.js';
import type { Dictionary } from '../fix/dictionary/dictionary.js';
import type { Message } from '../fix/message.js';
import { MsgType, Tag } from '../fix/tags.js';
import type { Application } from '../session/host.js';
import type { Session } from '../session/session.js';
import type { Client } from './client.js';
import { codedText } from './codes.js';
import type { Exchange } from './exchange.js';
import { floorTrade } from './floor-requests.js';
import type { WireIds } from './ids.js';
import { massQuote } from './mass-quote.js';
import { massCancel, massStatus } from './mass-requests.js';
import { cancelOrder, newOrder, orderStatus, replaceOrder } from './order-requests.js';
import { cancelQuotes, quote } from './quote-requests.js';
import { Reporter } from './reporter.js';
import type { Counter, Handler } from './request.js';
import { ExecutionReports } from './write/execution-reports.js';
import { BusinessRejectReason, sendBusinessReject } from './write/rejects.js';

/** `idTag` holds the ID by which a PossResend of the message is recognised. */
const SERVED = new Map<string, { readonly handle: Handler; readonly idTag?: number }>([
  [MsgType.NewOrderSingle, { handle: newOrder, idTag: Tag.ClOrdID }],
  [MsgType.NewOrderMultileg, { handle: newOrder, idTag: Tag.ClOrdID }],
  [MsgType.OrderCancelRequest, { handle: cancelOrder, idTag: Tag.ClOrdID }],
  [MsgType.OrderCancelReplaceRequest, { handle: replaceOrder, idTag: Tag.ClOrdID }],
  [MsgType.MultilegOrderCancelReplace, { handle: replaceOrder, idTag: Tag.ClOrdID }],
  [MsgType.OrderStatusRequest, { handle: orderStatus }],
  [MsgType.OrderMassStatusRequest, { handle: massStatus }],
  [MsgType.OrderMassCancelRequest, { handle: massCancel, idTag: Tag.ClOrdID }],
  [MsgType.Quote, { handle: quote, idTag: Tag.QuoteID }],
  [MsgType.MassQuote, { handle: massQuote, idTag: Tag.QuoteID }],
  [MsgType.NewOrderCross, { handle: floorTrade, idTag: Tag.ClOrdID }],
  [MsgType.QuoteCancel, { handle: cancelQuotes }],
]);

const DISCONNECT: Reason = { code: 'DISCONNECT', text: 'The session ended, and it is set to cancel on disconnect.' };

/** FIX application messages to commands, and events to FIX messages. */
export class Gateway implements Application {
  private readonly counter: Counter;
  private readonly reporter: Reporter;

  constructor(
    exchange: Exchange,
    dictionary: Dictionary,
    ids: WireIds,
    /** By CompID. */
    private readonly clients: ReadonlyMap<string, Client>,
  ) {
    const reports = new ExecutionReports(ids, exchange.feeFor);
    this.counter = { exchange, dictionary, ids, reports };
    this.reporter = new Reporter(clients, ids, reports);
  }

  publish(events: readonly MarketEvent[]): void {
    this.reporter.publish(events);
  }

  onMessage(session: Session, message: Message): void {
    const client = this.clientOf(session);
    const served = SERVED.get(message.msgType);
    if (!served) {
      const name = this.counter.dictionary.messageName(message.msgType) ?? '';
      const text = codedText('UNSUPPORTED', `The venue does not serve ${name}, MsgType(35) ${message.msgType}.`);
      return sendBusinessReject(client, message, BusinessRejectReason.UnsupportedMessageType, text);
    }
    if (client.profile.role === 'dropCopy') {
      const text = codedText('NOT_AUTHORIZED', 'A drop copy session only listens.');
      return sendBusinessReject(client, message, BusinessRejectReason.NotAuthorized, text);
    }
    const resentId =
      served.idTag !== undefined && message.flag(Tag.PossResend) ? message.text(served.idTag) : undefined;
    if (resentId !== undefined && (client.orderIds.has(resentId) || client.otherIds.has(resentId))) return;
    served.handle(this.counter, client, message);
  }

  /** A ClOrdID need only be unique within a day, so those of finished orders may be used again. */
  onNewDay(): void {
    const { inquiries } = this.counter.exchange;
    for (const { orderIds, otherIds } of this.clients.values()) {
      otherIds.clear();
      for (const [clOrdId, orderId] of orderIds) if (!inquiries.order(orderId)?.leavesQty) orderIds.delete(clOrdId);
    }
  }

  /** Orders outlive a reset, so their IDs do too. */
  onSequenceReset(session: Session): void {
    this.clientOf(session).otherIds.clear();
  }

  onDisconnect(session: Session): void {
    if (!this.clientOf(session).profile.cancelOnDisconnect) return;
    const { exchange } = this.counter;
    const orderIds = exchange.inquiries.openOrders(session.compId).map(({ id }) => id);
    exchange.execute({ kind: 'massCancel', orderIds, reason: DISCONNECT });
  }

  private clientOf({ compId }: Session): Client {
    const client = this.clients.get(compId);
    if (!client) throw new Error(`Session ${compId} has no client`);
    return client;
  }
}
