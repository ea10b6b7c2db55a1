import type { Fields, Message } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import type { OrderState } from '../../market/model/order.js';
import { rejectionOf, type Rejection } from '../../market/model/rejection.js';
import { type OrderTerms, isImmediate } from '../../market/model/terms.js';
import type { Client } from '../client.js';
import { sendReport } from '../delivery/delivery.js';
import { answering } from '../order-context.js';
import { readOrder, type ReadOrder } from '../read/order.js';
import { fixRejection, rejectText } from '../rejections.js';
import type { Handler, RequestContext } from '../request-context.js';
import { orderByClOrdId, sharesClOrdIds, mpidOf } from './order-lookup.js';

/** Handles a NewOrderSingle or a NewOrderMultileg. */
export const newOrder: Handler = (context, client, message) => {
  const { market } = context;
  const clOrdId = message.text(Tag.ClOrdID) ?? '';
  if (client.exchange?.requestRules.duplicateClOrdId === 'ignore' && isUsed(client, clOrdId))
    return context.explain(
      client,
      message,
      'Ignored',
      rejectText(fixRejection('duplicateClOrdId', { value: clOrdId }))(client.dialect),
    );
  const rejection = rejectionOf(() => {
    checkNewClOrdId(context, client, clOrdId, message);
    market.execute({ kind: 'submit', terms: termsFor(context, readOrder(market, client, message)) });
  });
  if (rejection) rejectOrder(context, client, message, rejection);
};

/** Returns the terms to give to the engine, and keeps the order's context until the engine has answered. Throws a Rejection if the venue has no room for the order. */
export function termsFor({ market, orderContexts }: RequestContext, { terms, context }: ReadOrder): OrderTerms {
  if (orderContexts.room.isFull(market.queries.openOrderCount) && !isImmediate(terms))
    throw fixRejection('shortOfMemory');
  orderContexts.expect(terms, context);
  return terms;
}

/** Sends the ExecutionReport that rejects a new order. For a NewOrderCross, `side` is the NoSides entry to reject. */
export function rejectOrder(
  context: RequestContext,
  client: Client,
  message: Message,
  rejection: Rejection,
  side: Fields = message,
): void {
  const { market, reports, orderContexts } = context;
  const [text, at] = [rejectText(rejection, message), market.now];
  const details = {
    text,
    rejection,
    request: message,
    crossId: side === message ? undefined : message.text(Tag.CrossID),
  };
  const clOrdId = side.text(Tag.ClOrdID) ?? '';
  client.requests.set('rejections', clOrdId, { reject: { text: text(client.dialect), at } });
  client.requests.set('refusedIds', clOrdId);
  if (client.exchange) context.explain(client, message, 'Rejected', text(client.dialect));
  const showsState = !client.exchange || client.exchange.requestRules.duplicateClOrdId === 'rejectWithState';
  const first = showsState ? orderByClOrdId(context, client, clOrdId) : undefined;
  const firstContext = first && orderContexts.of(first.id);
  // For a duplicate ClOrdID, the reject shows the state of the original order (FIX order state matrix F.1.a).
  if (firstContext)
    sendReport(
      context,
      client,
      reports.order(answering(firstContext, message), first, 'rejected', at, details, clOrdId),
    );
  else sendReport(context, client, reports.noOrder(message, 'rejected', at, details, side));
}

/** Throws a Rejection if the session has already used the ClOrdID, unless its exchange lets it use that one again. */
export function checkNewClOrdId({ market }: RequestContext, client: Client, clOrdId: string, request?: Message): void {
  const { orderIds } = client;
  if (!orderIds.has(clOrdId)) return;
  const openOrder = (orderId: number): OrderState | undefined => {
    const order = market.queries.openOrder(orderId);
    return order?.clOrdId === clOrdId ? order : undefined;
  };
  const mpid = mpidOf(client, request);
  const isFree =
    sharesClOrdIds(client) &&
    orderIds.get(clOrdId, (orderId) => openOrder(orderId)?.terms.participant.mpid === mpid) === undefined;
  if (!isFree) throw fixRejection('duplicateClOrdId', { value: clOrdId });
  orderIds.free(clOrdId, (orderId) => openOrder(orderId) !== undefined);
}

function isUsed({ orderIds, requests }: Client, clOrdId: string): boolean {
  return orderIds.has(clOrdId) || requests.get('refusedIds', clOrdId) !== undefined;
}
