import * as z from 'zod';
import { tradeNumberOf } from '../../gateway/exchange/reply-terms.js';
import type { Adjustment } from '../../market/model/commands.js';
import type { PastFill } from '../../market/model/events.js';
import { parseSymbol } from '../../market/model/instrument.js';
import { formatPrice } from '../../market/model/price.js';
import { correct, type TradeSide } from '../../market/post-trade/corrections.js';
import { standingFillsOf } from '../../market/post-trade/history.js';
import type { Uses } from '../services.js';
import { name, price } from '../settings/scalars.js';
import { exchangeOf, execIdView } from './client-ids.js';
import { requireReport } from './exchange-support.js';
import { adjustmentOf, orderRef, type OrderSources } from './order-views.js';
import { HttpError, NEWEST, route } from './route.js';
import type { TradeShape } from './shapes.js';
import { instrumentView, timeView } from './views.js';

function partiesTo({ market }: Uses<'market'>, fills: readonly PastFill[]): TradeSide[] {
  return fills.flatMap((fill) => {
    const order = market.order(fill.orderId);
    return order ? [{ fill, order }] : [];
  });
}

function tradeView(venue: OrderSources, tradeId: number): TradeShape {
  const { history } = venue;
  const original = history.originalFillsOf(tradeId);
  const standing = standingFillsOf(history, tradeId);
  const parties = partiesTo(venue, standing.length > 0 ? standing : original);
  const onExchange = parties.find(({ order }) => exchangeOf(venue, order))?.order;
  return {
    tradeId: venue.ids.trade(tradeId),
    tradeNumber: onExchange && String(tradeNumberOf(venue.ids, tradeId, onExchange.terms.instrument)),
    at: timeView(original[0]?.at ?? 0),
    status: adjustmentOf(history, tradeId) ?? 'done',
    fills: parties.map(({ fill, order: { terms } }) => ({
      execId: execIdView(venue, fill.orderId, fill),
      ...orderRef(venue, fill.orderId),
      instrument: instrumentView(terms.instrument),
      side: terms.side,
      qty: fill.qty,
      price: formatPrice(fill.price),
      liquidity: fill.liquidity,
    })),
  };
}

/** `id` is the trade's ID, or the ExecID of any of its fills. */
function standingTrade(venue: Uses<'ids' | 'history'>, id: string): { tradeId: number; fills: readonly PastFill[] } {
  const { history } = venue;
  const tradeId = venue.ids.parseTrade(id) ?? history.tradeOfFill(venue.ids.parseFill(id) ?? 0) ?? 0;
  if (history.originalFillsOf(tradeId).length === 0) throw new HttpError(404, `No trade has the ID or ExecID ${id}.`);
  const fills = standingFillsOf(history, tradeId);
  if (fills.length === 0) throw new HttpError(409, 'The trade has already been busted.');
  return { tradeId, fills };
}

/**
 * Adds what a request chose to the adjustments of a trade. Only one side is ever reinstated, because two would trade
 * with each other again at once. It is the side whose ExecID was named, or else a client's side, the resting one first.
 */
function withChoices(
  { ids, clients, history, market }: Uses<'ids' | 'clients' | 'history' | 'market'>,
  adjustments: readonly Adjustment[],
  id: string,
  reinstate: boolean,
): Adjustment[] {
  const isClients = ({ order }: Adjustment): boolean => clients.has(order.terms.participant.login);
  const ofClients = adjustments.filter(isClients);
  const namedOrderId = history.orderIdOfFill(ids.parseFill(id) ?? 0);
  const resting = ofClients.filter(({ was }) => was.liquidity === 'added');
  const named = ofClients.filter(({ order }) => order.id === namedOrderId);
  const chosen = [named, resting, ofClients].find(({ length }) => length > 0) ?? [];
  if (reinstate && chosen.length === 0) throw new HttpError(409, 'The trade has no client order to reinstate.');
  const { calendar, now } = market;
  const stale = chosen.find(
    ({ order, was }) => order.leavesQty === 0 && calendar.dateOf(was.at) !== calendar.dateOf(now),
  );
  // Its ClOrdID may have been used again since, and a Day order would have expired.
  if (reinstate && stale && !stale.order.ending)
    throw new HttpError(
      409,
      `Order ${stale.order.clOrdId} cannot be reinstated, because it was filled on an earlier day.`,
    );
  return adjustments.map((each) => ({
    ...each,
    reinstates: reinstate && chosen.includes(each),
    mayGrow: !isClients(each),
  }));
}

const reinstate = z.boolean().default(false).describe('Put the freed quantity back in the market');

export const tradeRoutes = [
  route('GET /api/trades', 'The newest trades, newest first', NEWEST, (venue, { limit }) =>
    venue.history.newestTradeIds(limit).map((tradeId) => tradeView(venue, tradeId)),
  ),

  route(
    'POST /api/trades/:id/bust',
    'Busts a whole trade, by its ID or the ExecID of any of its fills',
    z.object({ reinstate }),
    (venue, input, { id = '' }) => {
      const { tradeId, fills } = standingTrade(venue, id);
      const busts = partiesTo(venue, fills).map(({ fill, order }) => ({ order, was: fill, now: undefined }));
      requireReport(
        venue,
        busts.map(({ order }) => order),
        'bust',
      );
      venue.market.execute({ kind: 'adjust', adjustments: withChoices(venue, busts, id, input.reinstate) });
      return tradeView(venue, tradeId);
    },
  ),

  route(
    'POST /api/trades/:id/correct',
    "Corrects a trade's price, or a multileg order's leg prices, or its quantity",
    z.object({
      price: price.optional(),
      qty: z.int().min(1).optional(),
      legs: z.array(z.object({ symbol: name, price })).optional(),
      reinstate,
    }),
    (venue, input, { id = '' }) => {
      const { tradeId, fills } = standingTrade(venue, id);
      const legs = input.legs?.map((leg) => ({ instrument: parseSymbol(leg.symbol), price: leg.price }));
      const parties = partiesTo(venue, fills);
      requireReport(
        venue,
        parties.map(({ order }) => order),
        'correction',
      );
      const corrections = correct(parties, { ...input, legs });
      venue.market.execute({ kind: 'adjust', adjustments: withChoices(venue, corrections, id, input.reinstate) });
      return tradeView(venue, tradeId);
    },
  ),
];
