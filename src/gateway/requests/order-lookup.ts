import type { Message } from '../../fix/codec/message.js';
import { CHANGES, Tag } from '../../fix/tags.js';
import type { OrderState } from '../../market/model/order.js';
import type { Client } from '../client.js';
import type { RequestContext } from '../request-context.js';
import { translationOf } from '../translation.js';

/** The order for which the venue has accepted this ClOrdID. One under the MPID of `request` comes first. */
export function orderByClOrdId(
  { market }: RequestContext,
  client: Client,
  clOrdId: string | undefined,
  request?: Message,
): OrderState | undefined {
  if (clOrdId === undefined) return undefined;
  const { orderIds } = client;
  const isOfMpid = (orderId: number): boolean =>
    market.order(orderId)?.terms.participant.mpid === mpidOf(client, request);
  const orderId = (sharesClOrdIds(client) ? orderIds.get(clOrdId, isOfMpid) : undefined) ?? orderIds.get(clOrdId);
  return orderId === undefined ? undefined : market.order(orderId);
}

/** Returns the order with the request's OrderID(37), if the order belongs to this client and is not part of a quote. */
export function orderByOrderId(
  { market, ids }: RequestContext,
  client: Client,
  request: Message,
): OrderState | undefined {
  const order = market.order(ids.parseOrder(request.text(Tag.OrderID) ?? '') ?? 0);
  return order?.terms.participant.login === client.participant.login && !order.terms.instructions.quote
    ? order
    : undefined;
}

/**
 * Finds the order that a cancel, a replace or a status request refers to, even if some of the request's IDs are wrong.
 * The reply must show that order's state. Otherwise the client would treat a live order as rejected.
 */
export function orderMeantBy(context: RequestContext, client: Client, request: Message): OrderState | undefined {
  const named = request.text(CHANGES.includes(request.msgType) ? Tag.OrigClOrdID : Tag.ClOrdID);
  return (
    orderByClOrdId(context, client, named, request) ??
    context.market.order(client.requests.get('refusedChanges', named ?? '')?.orderId ?? 0) ??
    orderByOrderId(context, client, request) ??
    orderByClOrdId(context, client, request.text(Tag.ClOrdID))
  );
}

/**
 * Remembers which order a rejected cancel or replace targeted. The client may use the rejected ClOrdID as the
 * OrigClOrdID of its next request, before it has read the reject.
 */
export function noteRefusedChange(context: RequestContext, client: Client, request: Message): void {
  const order = CHANGES.includes(request.msgType) ? orderMeantBy(context, client, request) : undefined;
  const clOrdId = request.text(Tag.ClOrdID);
  if (order && clOrdId !== undefined) client.requests.set('refusedChanges', clOrdId, { orderId: order.id });
}

/**
 * Returns the ClOrdID that the client should send as OrigClOrdID: that of the order or its latest replace. The ClOrdID
 * of an accepted cancel is returned only if the client sent it as `named`.
 */
export function lastAcceptedClOrdId(order: OrderState, named: string | undefined): string {
  return named === order.clOrdId ? named : order.terms.clOrdId;
}

/** Whether two open orders of a session may have one ClOrdID, under different MPIDs. */
export function sharesClOrdIds({ exchange }: Client): boolean {
  return exchange?.requestRules.clOrdIdsUniqueAmong === 'openOrders';
}

/** The MPID under which a request is made. */
export function mpidOf({ participant }: Client, request: Message | undefined): string {
  return (request && translationOf(request)?.terms.MPID) ?? participant.mpid;
}
