import type { Message } from '../../fix/codec/message.js';
import { reverseRoute } from '../../fix/codec/route.js';
import { MsgType, REPLACES, Tag } from '../../fix/tags.js';
import type { OrderState } from '../../market/model/order.js';
import { rejectionOf, type Rejection } from '../../market/model/rejection.js';
import { marketRejection } from '../../market/model/rejections.js';
import type { Client } from '../client.js';
import { sendReport } from '../delivery/delivery.js';
import type { Change } from '../pending-requests.js';
import { readOrder, type ReadOrder } from '../read/order.js';
import { asFarAsNamed, oneSide } from '../read/scope.js';
import { fixRejection, rejectText } from '../rejections.js';
import type { RequestContext, Handler } from '../request-context.js';
import { checkTranslation } from '../translation.js';
import { completeInstrument, completeReplace } from './inherited.js';
import { checkNewClOrdId, termsFor } from './new-order.js';
import { lastAcceptedClOrdId, noteRefusedChange, orderByClOrdId, orderMeantBy } from './order-lookup.js';

export const cancelOrder: Handler = (context, client, message) => {
  change(context, client, message, (order) => {
    checkInstrument(context, client, message, order);
    if (!oneSide(message)(order.terms)) throw marketRejection('changedTerm', { field: 'side' });
    context.market.execute({
      kind: 'cancel',
      orderId: order.id,
      clOrdId: message.text(Tag.ClOrdID) ?? order.clOrdId,
    });
  });
};

export const replaceOrder: Handler = (context, client, message) => {
  change(context, client, message, (order) => {
    const terms = termsFor(context, readReplace(context, client, message, order));
    context.market.execute(
      order.leavesQty > 0 ? { kind: 'replace', orderId: order.id, terms } : { kind: 'replaceFilled', order, terms },
    );
    client.orderIds.supersede(order.terms.clOrdId, order.id);
  });
};

function readReplace(context: RequestContext, client: Client, message: Message, order: OrderState): ReadOrder {
  const { market, orderContexts } = context;
  const { instrument } = order.terms;
  const replaced = orderContexts.of(order.id);
  const firmDictionary = client.dialect.firm.outbound;
  const isMultileg = instrument.kind === 'strategy';
  // If a firm's dictionary has no MultilegOrderCancelReplace (AC), the firm replaces multileg orders with G.
  const usesAc =
    isMultileg && (!firmDictionary || firmDictionary.layout(MsgType.MultilegOrderCancelReplace) !== undefined);
  if (
    firmDictionary
      ? usesAc !== (message.msgType === MsgType.MultilegOrderCancelReplace)
      : isMultileg !== message.has(Tag.NoLegs)
  )
    throw fixRejection(isMultileg ? 'singleReplaceOfMultileg' : 'multilegReplaceOfSingle');
  // An exchange's file says what a replace takes from its order.
  if (client.exchange) return readOrder(market, client, message);
  if (!firmDictionary || !replaced) return readOrder(market, client, message, { replaced });

  const completed = completeReplace(firmDictionary, message, order, replaced);
  if (message.group(Tag.NoLegs).length > 0) return readOrder(market, client, completed, { replaced });
  checkInstrument(context, client, message, order);
  return readOrder(market, client, completed, { replaced, instrument: { instrument, asSent: replaced.instrument } });
}

function checkInstrument(
  { orderContexts }: RequestContext,
  { dialect }: Client,
  message: Message,
  order: OrderState,
): void {
  const completeFrom = dialect.firm.outbound && orderContexts.of(order.id);
  const named = completeFrom ? completeInstrument(message, completeFrom) : message;
  if (!asFarAsNamed(named)(order.terms)) throw fixRejection('wrongSymbol');
}

/** Finds the order for a cancel or a replace and calls `execute`. Any Rejection is sent as an OrderCancelReject. */
function change(context: RequestContext, client: Client, message: Message, execute: (order: OrderState) => void): void {
  const rejection = rejectionOf(() => {
    const order = orderToChange(context, client, message);
    checkTranslation(message);
    if (client.style.pendingChanges && !order.pending) client.pending.change = changeOf(context, message, order);
    execute(order);
  });
  if (rejection) rejectChange(context, client, message, rejection);
  client.pending.change = undefined;
}

/** Describes a cancel or a replace for its pending report. Returns undefined for an order that has no FIX context. */
export function changeOf({ orderContexts }: RequestContext, message: Message, order: OrderState): Change | undefined {
  const context = orderContexts.of(order.id);
  const clOrdId = message.text(Tag.ClOrdID) ?? order.clOrdId;
  return context && { execType: pendingTypeOf(message), clOrdId, order, context };
}

export function pendingTypeOf({ msgType }: Message): Change['execType'] {
  return msgType === MsgType.OrderCancelRequest ? 'pendingCancel' : 'pendingReplace';
}

/** Whether a request may still change an order. A filled order may be replaced under the style `replaceFilled`. */
export function isChangeable({ style }: Client, message: Message, { leavesQty, ending }: OrderState): boolean {
  return leavesQty > 0 || (style.replaceFilled && !ending && REPLACES.includes(message.msgType));
}

/** Returns the order to cancel or replace. Throws a Rejection unless the request correctly identifies an open order. */
function orderToChange(context: RequestContext, client: Client, message: Message): OrderState {
  const { ids } = context;
  const order = orderMeantBy(context, client, message);
  // A firm's dictionary may have no OrigClOrdID. In that case, OrderID or ClOrdID identifies the order.
  const origClOrdId = message.text(Tag.OrigClOrdID) ?? order?.clOrdId ?? '';
  const keepsClOrdId = !message.has(Tag.OrigClOrdID) && message.is(Tag.ClOrdID, origClOrdId);
  if (!order) throw fixRejection('unknownOrder', { field: Tag.OrigClOrdID, value: origClOrdId });
  const isAccepted = orderByClOrdId(context, client, origClOrdId) !== undefined;
  if (isAccepted && !keepsClOrdId) checkNewClOrdId(context, client, message.text(Tag.ClOrdID) ?? '', message);
  const tooLate = message.msgType === MsgType.OrderCancelRequest ? 'tooLateToCancel' : 'tooLateToReplace';
  if (isAccepted && !isChangeable(client, message, order))
    throw marketRejection(tooLate, { state: order.ending ?? 'filled' });
  if (origClOrdId !== order.clOrdId && !(isAccepted && order.pending))
    throw fixRejection('staleClOrdId', { value: lastAcceptedClOrdId(order, origClOrdId) });
  if ((ids.parseOrder(message.text(Tag.OrderID) ?? '') ?? order.id) !== order.id)
    throw fixRejection('wrongOrderId', { orderId: context.orderContexts.of(order.id)?.orderId ?? ids.order(order.id) });
  return order;
}

export function rejectChange(
  context: RequestContext,
  client: Client,
  message: Message,
  rejection: Rejection,
  order = orderMeantBy(context, client, message),
): void {
  const { market, reports } = context;
  const [clOrdId = '', named] = [message.text(Tag.ClOrdID), message.text(Tag.OrigClOrdID)];
  client.requests.set('refusedIds', clOrdId);
  noteRefusedChange(context, client, message);
  const text = rejectText(rejection, message);
  if (client.exchange) context.explain(client, message, 'Rejected', text(client.dialect));
  const reject = reports.cancelReject(order, order && context.orderContexts.of(order.id), {
    route: reverseRoute(message),
    clOrdId,
    origClOrdId: order ? lastAcceptedClOrdId(order, named) : named,
    responseTo: message.msgType === MsgType.OrderCancelRequest ? 'cancel' : 'replace',
    rejection,
    request: message,
    text,
    at: market.now,
  });
  sendReport(context, client, reject);
}
