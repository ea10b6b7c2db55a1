import type { Message } from '../../fix/codec/message.js';
import { MsgType, Tag } from '../../fix/tags.js';
import type { OrderState } from '../../market/model/order.js';
import type { Client } from '../client.js';
import type { RequestContext } from '../request-context.js';
import type { OrderAsSent } from '../translation.js';
import { orderMeantBy, sharesClOrdIds } from './order-lookup.js';

/** Returns a request in the venue's own terms. That is the request itself, unless its session speaks an exchange's FIX. */
export function translated(context: RequestContext, client: Client, request: Message): Message {
  if (!client.exchange) return request;
  const namesOrder = request.has(Tag.OrigClOrdID) || request.msgType === MsgType.OrderStatusRequest;
  if (!namesOrder) return client.translate(request);
  // Which order is meant may depend on the MPID, which only a first reading gives.
  const order = orderMeantBy(context, client, sharesClOrdIds(client) ? client.translate(request) : request);
  return client.translate(request, order && asSent(context, order));
}

export function asSent({ orderContexts }: RequestContext, state: OrderState): OrderAsSent {
  return { state, asSent: orderContexts.of(state.id)?.asSent };
}
