import { z } from 'zod';
import type { Entry } from '../back-office/blotter.js';
import { explain } from '../back-office/explanation.js';
import { withdrawal } from '../engine/auction/responses.js';
import { parseSymbol, symbolOf } from '../engine/instrument.js';
import { formatAverage } from '../engine/notional.js';
import type { OrderView } from '../engine/order.js';
import { formatPrice, parsePrice } from '../engine/price.js';
import { houseTerms, type Terms } from '../engine/terms.js';
import { ON_DEMAND } from '../gateway/order-faults.js';
import { name, price, spelled } from '../settings/scalars.js';
import type { Venue } from '../venue/venue.js';
import { HttpError, NEWEST, route } from './route.js';
import { instrumentView, priceView, timeView } from './views.js';

export function orderRef({ ids, market }: Venue, orderId: number): object {
  const order = market.inquiries.order(orderId);
  return { orderId: ids.order(orderId), clOrdId: order?.clOrdId, session: order?.terms.participant.login };
}

function orderView(venue: Venue, order: OrderView): object {
  const { terms, orderQty, cumQty, leavesQty, notional, ending } = order;
  return {
    ...orderRef(venue, order.id),
    instrument: instrumentView(terms.instrument),
    side: terms.side,
    price: priceView(terms.price),
    status: ending ?? (leavesQty === 0 ? 'filled' : cumQty > 0 ? 'partiallyFilled' : 'new'),
    orderQty,
    cumQty,
    leavesQty,
    avgPx: formatAverage(notional, cumQty),
  };
}

function stepView(venue: Venue, entry: Entry, firstTerms: Terms): object {
  const { at, kind, cumQty, leavesQty, event, fill } = entry;
  const step = { at: timeView(at), event: kind, ...explain(entry, firstTerms), cumQty, leavesQty };
  if (event && 'reason' in event) {
    const { code, contraOrderId, collarPrice } = event.reason;
    return {
      ...step,
      code,
      collarPrice: collarPrice && formatPrice(collarPrice),
      contra: contraOrderId && [orderRef(venue, contraOrderId)],
    };
  }
  if (!fill) return step;
  const { auctionId, tier, proRata } = fill.basis;
  const contras = venue.market.records.blotter
    .originalFillsOf(fill.tradeId)
    .filter(({ liquidity }) => liquidity !== fill.liquidity);
  return {
    ...step,
    execId: venue.ids.fill(fill.fillId),
    tradeId: venue.ids.trade(fill.tradeId),
    qty: fill.qty,
    price: formatPrice(fill.price),
    liquidity: fill.liquidity,
    auctionId,
    tier,
    proRata,
    legs: fill.legs?.map((leg) => ({
      symbol: symbolOf(leg.instrument),
      side: leg.side,
      qty: leg.qty,
      price: formatPrice(leg.price),
    })),
    contra: [...new Set(contras.map(({ orderId }) => orderId))].map((orderId) => orderRef(venue, orderId)),
  };
}

function historyView(venue: Venue, order: OrderView): object {
  const entries = venue.market.records.blotter.historyOf(order.id);
  const firstReplace = entries.map(({ event }) => event).find((event) => event?.kind === 'replaced');
  const firstTerms = firstReplace?.before ?? order.terms;
  return { ...orderView(venue, order), history: entries.map((entry) => stepView(venue, entry, firstTerms)) };
}

interface Rejected {
  readonly clOrdId: string;
  readonly session: string | undefined;
  readonly status: 'rejected';
  readonly history: readonly object[];
}

/** A ClOrdID is tried first, since a tester has chosen it. */
function findOrder(venue: Venue, id: string, session: string | undefined): OrderView | Rejected {
  const { roster, market, ids } = venue;
  // IDs are kept as the bytes that were sent, which a URL gives as UTF-8.
  const clOrdId = Buffer.from(id).toString('latin1');
  const clients = [...roster.clients.values()].filter(
    ({ profile }) => session === undefined || profile.compId === session,
  );
  const owners = clients.filter((client) => client.orderIds.has(clOrdId) || client.rejections.get(clOrdId));
  if (owners.length > 1) {
    throw new HttpError(
      409,
      `${owners.map(({ profile }) => profile.compId).join(' and ')} have each used that ClOrdID. Add ?session= and one of them.`,
    );
  }
  const [owner] = owners;
  const rejection = owner?.orderIds.has(clOrdId) ? undefined : owner?.rejections.get(clOrdId);
  if (rejection) {
    return {
      clOrdId: id,
      session: owner?.profile.compId,
      status: 'rejected',
      history: [{ at: timeView(rejection.at), event: 'rejected', text: rejection.text }],
    };
  }
  const order = market.inquiries.order(owner?.orderIds.get(clOrdId) ?? ids.parseOrder(id) ?? 0);
  if (!order) throw new HttpError(404, `No order has the ClOrdID or OrderID ${id}.`);
  return order;
}

function explainOrder(venue: Venue, id: string, session: string | undefined): object {
  const found = findOrder(venue, id, session);
  return 'terms' in found ? historyView(venue, found) : found;
}

function openOrder(venue: Venue, id: string, session: string | undefined): OrderView {
  const found = findOrder(venue, id, session);
  if ('terms' in found && found.leavesQty > 0) return found;
  throw new HttpError(409, 'The order is not open.');
}

const netPrice = spelled('a price with a point and at most 4 decimals, such as 6.05', parsePrice);

export const orderRoutes = [
  route(
    {
      method: 'POST',
      path: '/api/orders/:id/fill',
      summary: 'Has the house fill an order, whatever its priority: by default all of it, at its limit',
      input: z.object({ qty: z.int().min(1).optional(), price: netPrice.optional(), session: name.optional() }),
    },
    (venue, { session, ...fill }, { id = '' }) => {
      venue.market.execute({ kind: 'fillOnDemand', orderId: openOrder(venue, id, session).id, ...fill });
      return explainOrder(venue, id, session);
    },
  ),

  route(
    {
      method: 'POST',
      path: '/api/orders/:id/cancel',
      summary: 'Cancels an order, as the venue',
      input: z.object({ session: name.optional() }),
    },
    (venue, { session }, { id = '' }) => {
      const order = openOrder(venue, id, session);
      if (order.terms.instructions.auctionId !== undefined) throw withdrawal();
      venue.market.execute({ kind: 'massCancel', orderIds: [order.id], reason: ON_DEMAND });
      return explainOrder(venue, id, session);
    },
  ),

  route(
    {
      method: 'POST',
      path: '/api/orders',
      summary: 'Enters a limit order for the house, in an equity or an OSI symbol',
      input: z.object({
        symbol: name,
        side: z.enum(['buy', 'sell']),
        qty: z.int().min(1),
        price,
        timeInForce: z.enum(['day', 'gtc', 'ioc', 'fok']).default('day'),
      }),
    },
    (venue, { symbol, ...order }) => {
      const { market } = venue;
      market.execute({ kind: 'submit', terms: houseTerms({ ...order, instrument: parseSymbol(symbol) }) });
      const entered = market.inquiries.order(market.records.engine.ids.order);
      return entered && orderView(venue, entered);
    },
  ),

  route(
    { method: 'GET', path: '/api/orders', summary: 'The newest orders and quote sides, newest first', input: NEWEST },
    (venue, { limit }) =>
      venue.market.records.blotter.newestOrders(limit).flatMap((orderId) => {
        const order = venue.market.inquiries.order(orderId);
        return order ? [orderView(venue, order)] : [];
      }),
  ),

  route(
    {
      method: 'GET',
      path: '/api/orders/:id',
      summary: "An order's history, and why each step happened. The ID is a ClOrdID or an OrderID",
      input: z.object({ session: name.optional() }),
    },
    (venue, { session }, { id = '' }) => explainOrder(venue, id, session),
  ),
];
