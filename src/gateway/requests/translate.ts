import { FieldList, NO_FIELDS } from '../../fix/codec/field-list.js';
import type { Message } from '../../fix/codec/message.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { OrderState } from '../../market/model/order.js';
import type { Client } from '../client.js';
import { SIDE, TIME_IN_FORCE } from '../codes.js';
import type { RequestContext } from '../request-context.js';
import { translationOf, type OrderAsSent } from '../translation.js';
import { orderMeantBy, sharesClOrdIds } from './order-lookup.js';

/** Returns a request in the venue's own terms. That is the request itself, unless its session speaks an exchange's FIX. */
export function translated(context: RequestContext, client: Client, request: Message): Message {
  if (!client.exchange) return request;
  const namesOrder = request.has(Tag.OrigClOrdID) || request.msgType === MsgType.OrderStatusRequest;
  if (!namesOrder) return client.translate(request);
  // Which order is meant may depend on the MPID, which only a first reading gives.
  const order = orderMeantBy(context, client, sharesClOrdIds(client) ? client.translate(request) : request);
  if (!order) return client.translate(request);
  const standIns = isForeign(context, order) ? translationOf(client.translate(request))?.asSent : undefined;
  return client.translate(request, asSent(context, order, standIns));
}

/** Whether an order was sent before a restart that changed its session's exchange. */
function isForeign({ clients }: RequestContext, { terms: { participant } }: OrderState): boolean {
  return participant.exchange !== clients.get(participant.login)?.participant.exchange;
}

/**
 * An order as its session's exchange sees it. A foreign order lacks the fields that the exchange's rules compare, so
 * those of the request that names it stand in for them. The venue itself still checks the side and the instrument.
 */
export function asSent(context: RequestContext, state: OrderState, standIns = NO_FIELDS): OrderAsSent {
  const own = context.orderContexts.of(state.id)?.asSent;
  if (!isForeign(context, state)) return { state, asSent: own };
  const { side, timeInForce } = state.terms;
  const fields = new FieldList().addAll(own ?? NO_FIELDS).set(Tag.TimeInForce, TIME_IN_FORCE[timeInForce]);
  if (!fields.has(Tag.Side)) fields.add(Tag.Side, SIDE[side]);
  for (const [tag, value] of standIns) fields.set(tag, value);
  return { state, asSent: fields };
}
