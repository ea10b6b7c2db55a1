import * as z from 'zod';
import { suggest } from '../../common/suggest.js';
import { fromWire, toWire } from '../../common/text.js';
import type { Client } from '../../gateway/client.js';
import type { OrderState } from '../../market/model/order.js';
import type { Uses } from '../services.js';
import { name } from '../settings/scalars.js';
import { historyView, type OrderSources } from './order-views.js';
import { HttpError, type Params } from './route.js';
import type { HistoryShape, RejectedShape } from './shapes.js';
import { timeView } from './views.js';

// Finds the session or the order that a route's path names. Each function throws an HttpError if there is none.

export function clientOf({ clients }: Uses<'clients'>, { compId = '' }: Params): Client {
  const client = clients.get(compId);
  if (client) return client;
  throw new HttpError(404, `${compId} is not a session. ${suggest(compId, [...clients.keys()])}`);
}

type Finder = Uses<'ids' | 'market' | 'clients'>;
type Rejected = Extract<HistoryShape, RejectedShape>;

export const lookupSchema = z.object({ session: name.optional(), byOrderId: z.boolean().optional() });
export type Lookup = z.output<typeof lookupSchema>;

/** Finds an order by ClOrdID or OrderID. ClOrdID is tried first, because it is the ID that the tester chose. */
function findOrder(venue: Finder, id: string, { session, byOrderId }: Lookup): OrderState | Rejected {
  const { clients, market, ids } = venue;
  const searched = [...clients.values()].filter(
    ({ profile }) => !byOrderId && (session === undefined || profile.compId === session),
  );
  const ownersOf = (wire: string): Client[] =>
    searched.filter((client) => client.orderIds.has(wire) || client.requests.get('rejections', wire));
  // IDs are stored as the bytes that were sent, which may be UTF-8 or Latin-1.
  const clOrdId = ownersOf(toWire(id)).length > 0 ? toWire(id) : id;
  const owners = ownersOf(clOrdId);
  if (owners.length > 1) {
    throw new HttpError(
      409,
      `${owners.map(({ profile }) => profile.compId).join(' and ')} have each used that ClOrdID. Add ?session= and one of them.`,
    );
  }
  const [owner] = owners;
  const rejection = owner?.orderIds.has(clOrdId) ? undefined : owner?.requests.get('rejections', clOrdId)?.reject;
  if (rejection) {
    return {
      clOrdId: id,
      session: owner?.profile.compId,
      status: 'rejected',
      history: [{ at: timeView(rejection.at), event: 'rejected', text: fromWire(rejection.text) }],
    };
  }
  const order = market.order(owner?.orderIds.get(clOrdId) ?? ids.parseOrder(id) ?? 0);
  if (!order) throw new HttpError(404, `No order has the ClOrdID or OrderID ${id}.`);
  return order;
}

export function explainOrder(venue: OrderSources & Uses<'clients'>, id: string, lookup: Lookup): HistoryShape {
  const found = findOrder(venue, id, lookup);
  return 'terms' in found ? historyView(venue, found) : found;
}

export function requireOpenOrder(venue: Finder, id: string, lookup: Lookup): OrderState {
  const found = findOrder(venue, id, lookup);
  if ('terms' in found && found.leavesQty > 0) return found;
  throw new HttpError(409, 'The order is not open.');
}

export function requireAcceptedOrder(venue: Finder, id: string, lookup: Lookup): OrderState {
  const found = findOrder(venue, id, lookup);
  if ('terms' in found) return found;
  throw new HttpError(409, 'The order was rejected.');
}
