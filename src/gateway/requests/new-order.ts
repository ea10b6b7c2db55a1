import type { Fields, Message } from '../../fix/codec/message.js';
import { Tag } from '../../fix/tags.js';
import { rejectionOf, type Rejection } from '../../market/model/rejection.js';
import { type OrderTerms, isImmediate } from '../../market/model/terms.js';
import type { Client } from '../client.js';
import { sendReport } from '../delivery/delivery.js';
import { answering } from '../order-context.js';
import { readOrder, type ReadOrder } from '../read/order.js';
import { fixRejection, chosenReason, rejectText } from '../rejections.js';
import type { Handler, RequestContext } from '../request-context.js';
import { orderByClOrdId } from './order-lookup.js';

/** Handles a NewOrderSingle or a NewOrderMultileg. */
export const newOrder: Handler = (context, client, message) => {
  const { market } = context;
  const rejection = rejectionOf(() => {
    checkNewClOrdId(client, message.text(Tag.ClOrdID) ?? '');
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
    rejectCode: rejection.code,
    rejectReason: chosenReason(rejection),
    crossId: side === message ? undefined : message.text(Tag.CrossID),
  };
  const clOrdId = side.text(Tag.ClOrdID) ?? '';
  client.requests.set('rejections', clOrdId, { reject: { text: text(client.dialect), at } });
  client.requests.set('refusedIds', clOrdId);
  const first = orderByClOrdId(context, client, clOrdId);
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

/** Throws a Rejection if the session has already used the ClOrdID. */
export function checkNewClOrdId(client: Client, clOrdId: string): void {
  if (client.orderIds.has(clOrdId)) throw fixRejection('duplicateClOrdId', { value: clOrdId });
}
