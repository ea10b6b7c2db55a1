import { Tag } from '../../fix/tags.js';
import type { Exchange } from '../../gateway/exchange/exchange.js';
import { tradeNumberOf } from '../../gateway/exchange/reply-terms.js';
import { inFormOf } from '../../gateway/ids.js';
import type { PastFill } from '../../market/model/events.js';
import type { OrderState } from '../../market/model/order.js';
import type { Uses } from '../services.js';

// The IDs of orders and fills in the form that their clients saw. An exchange may give them as numbers.

export type IdSources = Uses<'ids' | 'market' | 'orderContext' | 'clients'>;

const EXECUTION_REPORT = '8';
const NUMBER = /\$(orderNumber|execNumber|tradeNumber)\b/;

/** How an exchange writes an ID in the report of a fill, such as `$orderNumber`. Undefined for the venue's own form. */
function formOf(exchange: Exchange | undefined, tag: number): string | undefined {
  const report = exchange?.replies.find(({ ownType }) => ownType === EXECUTION_REPORT);
  const cases = [report?.body.find(({ field }) => field.tag === tag)?.cases ?? []].flat();
  const choice = cases.find(
    (each) => typeof each === 'string' || /^event=[^|]*\bfill\b/.test(each.when ?? 'event=fill'),
  );
  const form = typeof choice === 'object' ? choice.value : choice;
  return form !== undefined && NUMBER.test(form) ? form : undefined;
}

function filledIn(form: string, id: string): string {
  const text = form.replace(NUMBER, id);
  return text.includes('$') ? id : text;
}

export function exchangeOf({ clients }: Uses<'clients'>, order: OrderState | undefined): Exchange | undefined {
  return order && clients.get(order.terms.participant.login)?.exchange;
}

export function orderIdView(venue: IdSources, orderId: number, order = venue.market.order(orderId)): string {
  const own = venue.orderContext(orderId)?.orderId ?? venue.ids.order(orderId);
  const form = formOf(exchangeOf(venue, order), Tag.OrderID);
  return form === undefined ? own : filledIn(form, String(venue.ids.numeric(own)));
}

export function execIdView(venue: IdSources, orderId: number, fill: Pick<PastFill, 'fillId' | 'tradeId'>): string {
  const { ids } = venue;
  const order = venue.market.order(orderId);
  const form = formOf(exchangeOf(venue, order), Tag.ExecID);
  if (!order || form === undefined) return inFormOf(venue.orderContext(orderId)?.orderId, ids.fill(fill.fillId));
  const isOfTrade = form.includes('$tradeNumber');
  const id = isOfTrade ? tradeNumberOf(ids, fill.tradeId, order.terms.instrument) : ids.numeric(ids.fill(fill.fillId));
  return filledIn(form, String(id));
}
