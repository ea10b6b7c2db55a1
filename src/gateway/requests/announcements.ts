import type { Message } from '../../fix/codec/message.js';
import { CHANGES, MsgType, NEW_ORDERS, Tag } from '../../fix/tags.js';
import type { OrderState } from '../../market/model/order.js';
import type { Client } from '../client.js';
import { sendReport } from '../delivery/delivery.js';
import type { RequestContext } from '../request-context.js';
import { changeOf, isChangeable, pendingTypeOf } from './cancel-replace.js';
import { orderByClOrdId } from './order-lookup.js';

// When a fault delays a request's answer, its pending report is sent first. Other things can then happen to the order
// while the request is pending, as in FIX's order state matrices.

/** Sends the pending report for a request whose answer will come later, if the session's style has such reports. */
export function announce(context: RequestContext, client: Client, request: Message): void {
  const { style, pending, orderIds } = client;
  const clOrdId = request.text(Tag.ClOrdID);
  if (clOrdId === undefined || orderIds.has(clOrdId) || pending.get(clOrdId)) return;
  if (style.pendingNew && NEW_ORDERS.includes(request.msgType)) announceUnaccepted(context, client, request, request);
  if (!style.pendingChanges || !CHANGES.includes(request.msgType)) return;

  const earlier = pending.get(request.text(Tag.OrigClOrdID));
  if (earlier?.status === 'pendingNew') return announceUnaccepted(context, client, request, earlier.request);
  const order = targetOf(context, client, request);
  const change = order && !order.pending && isChangeable(client, request, order) && changeOf(context, request, order);
  if (!change) return;
  sendReport(context, client, context.reports.pendingChange(change, context.market.now));
  pending.add(clOrdId, { request, status: change.execType, orderId: change.order.id });
}

/** The order whose last accepted or pending ClOrdID is a request's OrigClOrdID. */
export function targetOf(context: RequestContext, client: Client, request: Message): OrderState | undefined {
  const origClOrdId = request.text(Tag.OrigClOrdID);
  const pendingOn = client.pending.get(origClOrdId)?.orderId;
  if (pendingOn !== undefined) return context.market.order(pendingOn);
  const order = orderByClOrdId(context, client, origClOrdId);
  return order?.clOrdId === origClOrdId ? order : undefined;
}

/** Answers a status request for an order that is still Pending New. Returns false for any other request. */
export function answerPendingStatus(context: RequestContext, client: Client, request: Message): boolean {
  const held = request.msgType === MsgType.OrderStatusRequest && client.pending.get(request.text(Tag.ClOrdID));
  if (!held || held.status !== 'pendingNew') return false;
  const details = { statusRequestId: request.text(Tag.OrdStatusReqID) };
  const report = context.reports.noOrder(held.request, 'orderStatus', context.market.now, details);
  sendReport(context, client, { ...report, status: 'pendingNew' });
  return true;
}

/** Announces a new order, or a change to one, before the venue has accepted that order and given it an OrderID. */
function announceUnaccepted(context: RequestContext, client: Client, request: Message, newOrder: Message): void {
  const { reports, market } = context;
  const status = request === newOrder ? 'pendingNew' : pendingTypeOf(request);
  const report = reports.pendingOf(reports.noOrder(newOrder, 'orderStatus', market.now, {}), status);
  if (!report) return;
  const clOrdId = request.text(Tag.ClOrdID) ?? '';
  const details = request === newOrder ? undefined : { origClOrdId: report.clOrdId };
  sendReport(context, client, { ...report, clOrdId, details });
  client.pending.add(clOrdId, { request, status, orderId: undefined });
}
