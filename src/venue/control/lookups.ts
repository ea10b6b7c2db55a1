import * as z from 'zod';
import { suggest } from '../../common/suggest.js';
import { fromWire, toWire } from '../../common/text.js';
import { valueOf } from '../../fix/codec/pairs.js';
import { Tag } from '../../fix/tags.js';
import type { Client } from '../../gateway/client.js';
import type { OrderState } from '../../market/model/order.js';
import type { Uses } from '../services.js';
import { name } from '../settings/scalars.js';
import { pairsOf } from './message-routes.js';
import { historyView, refusalStep, type OrderSources } from './order-views.js';
import { HttpError, type Params } from './route.js';
import type { HistoryShape, RejectedShape } from './shapes.js';
import { timeView } from './views.js';

// Finds the session or the order that a route's path names. Each function throws an HttpError if there is none.

export function clientOf({ clients }: Uses<'clients'>, { compId = '' }: Params): Client {
  const client = clients.get(compId);
  if (client) return client;
  throw new HttpError(404, `${compId} is not a session. ${suggest(compId, [...clients.keys()])}`);
}

type Finder = Uses<'ids' | 'market' | 'clients' | 'recentMessages'>;
type Rejected = Extract<HistoryShape, RejectedShape>;

const NUMERIC_ID = /\d{19}$/;

export const lookupSchema = z.object({ session: name.optional(), byOrderId: z.boolean().optional() });
export type Lookup = z.output<typeof lookupSchema>;

/** Finds an order by ClOrdID or OrderID. ClOrdID is tried first, because it is the ID that the tester chose. */
function findOrder(venue: Finder, id: string, { session, byOrderId }: Lookup): OrderState | Rejected | undefined {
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
  const orderId = owner?.orderIds.get(clOrdId) ?? ids.parseOrder(id) ?? orderIdWithExecId(venue, id, session);
  return market.order(orderId ?? 0);
}

/** An exchange's IDs are all long numbers, so a user cannot tell an ExecID from an OrderID, and both are accepted. */
function orderIdWithExecId(venue: Finder, id: string, session: string | undefined): number | undefined {
  const { ids, market, recentMessages } = venue;
  if (!NUMERIC_ID.test(id)) return undefined;
  const fillId = ids.parseFill(id);
  if (fillId !== undefined) return market.orderIdOfFill(fillId);
  const reports = recentMessages.find({ compId: session, texts: [[`\x01${Tag.ExecID}=${id}\x01`]] }, 1, Infinity, 100);
  const orderIds = new Set(reports.flatMap((each) => ids.parseOrder(valueOf(pairsOf(each), Tag.OrderID) ?? '') ?? []));
  if (orderIds.size > 1)
    throw new HttpError(409, 'Both sides of a trade have that ExecID. Add ?session= and one side.');
  return [...orderIds][0];
}

function unknownOrder(id: string): never {
  throw new HttpError(404, `No order has the ClOrdID or OrderID ${id}.`);
}

/** `id` may also be the ClOrdID of a cancel, a replace or a mass cancel that an exchange's session had rejected. */
export function explainOrder(
  venue: OrderSources & Finder & Uses<'explanations'>,
  id: string,
  lookup: Lookup,
): HistoryShape {
  const found = findOrder(venue, id, lookup);
  if (found && 'terms' in found) return historyView(venue, found);
  const session = found?.session ?? lookup.session;
  const refusals = venue.explanations.find(
    ({ compId, clOrdId }) => !lookup.byOrderId && (session ?? compId) === compId && fromWire(clOrdId) === id,
  );
  if (found) {
    const ignored = refusals.filter(({ outcome }) => outcome === 'Ignored');
    return { ...found, history: [...found.history, ...ignored.map(refusalStep)] };
  }
  const { compId, order: named } = refusals.at(-1) ?? unknownOrder(id);
  const order = named && venue.market.order(named.id);
  if (order) return historyView(venue, order);
  const history = refusals.filter((each) => each.compId === compId).map(refusalStep);
  return { clOrdId: id, session: compId, status: 'rejected', history };
}

export function requireOpenOrder(venue: Finder, id: string, lookup: Lookup): OrderState {
  const found = findOrder(venue, id, lookup) ?? unknownOrder(id);
  if ('terms' in found && found.leavesQty > 0) return found;
  throw new HttpError(409, 'The order is not open.');
}

export function requireAcceptedOrder(venue: Finder, id: string, lookup: Lookup): OrderState {
  const found = findOrder(venue, id, lookup) ?? unknownOrder(id);
  if ('terms' in found) return found;
  throw new HttpError(409, 'The order was rejected.');
}
