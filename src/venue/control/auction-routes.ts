import { isReversed } from '../../market/engine/complex/strategy.js';
import type { OrderState } from '../../market/model/order.js';
import { formatPrice, type Price } from '../../market/model/price.js';
import { opposite } from '../../market/model/side.js';
import type { AuctionRecord } from '../../market/post-trade/auction-log.js';
import { TIERS } from '../../market/post-trade/explanation.js';
import type { Uses } from '../services.js';
import { contrasOf, orderRef, type OrderSources } from './order-views.js';
import { HttpError, NEWEST, NO_INPUT, route } from './route.js';
import type { AuctionDetailShape, AuctionShape, InterestShape } from './shapes.js';
import { instrumentView, priceView, timeView } from './views.js';

const inStrategy = (order: OrderState | undefined, price: Price): Price =>
  order && isReversed(order.terms.instrument) ? 0 - price : price;

function auctionViews({ id, rfr, startedAt, end }: AuctionRecord): AuctionShape[] {
  if (!rfr) return [];
  const times = {
    startedAt: timeView(startedAt),
    endsAt: timeView(rfr.endsAt),
    endedAt: end ? timeView(end.at) : null,
  };
  return [{ id, strategy: instrumentView(rfr.strategy), qty: rfr.qty, ...times, ending: end?.ending ?? null }];
}

function interestViews(venue: Uses<'ids' | 'market' | 'orderContext' | 'clients'>, orderId: number): InterestShape[] {
  const order = venue.market.order(orderId);
  if (!order) return [];
  const { side, price, origin } = order.terms;
  return [
    {
      ...orderRef(venue, orderId),
      side: isReversed(order.terms.instrument) ? opposite(side) : side,
      price: priceView(price === undefined ? undefined : inStrategy(order, price)),
      qty: order.orderQty,
      filledQty: order.cumQty,
      origin,
    },
  ];
}

function detailView(venue: OrderSources & Uses<'auctionLog'>, auctionId: string): AuctionDetailShape {
  const record = venue.auctionLog.find(auctionId);
  const [auction] = record ? auctionViews(record) : [];
  if (!record || !auction) throw new HttpError(404, `${auctionId} is none of the newest auctions.`);
  const isReplaced = (orderId: number): boolean => venue.market.order(orderId)?.ending === 'cancelled';
  return {
    ...auction,
    orders: record.orders.flatMap(({ orderId, role }) =>
      interestViews(venue, orderId).map((each) => ({ ...each, role })),
    ),
    responses: record.responses.flatMap(({ orderId, at }) =>
      interestViews(venue, orderId).map((each) => ({ ...each, at: timeView(at), replaced: isReplaced(orderId) })),
    ),
    allocations: record.allocations.map(({ orderId, tradeId, tier, qty, price }) => ({
      ...orderRef(venue, orderId),
      tier: tier ?? null,
      text: tier ? TIERS[tier] : 'leftover responses, with each other',
      qty,
      price: formatPrice(inStrategy(venue.market.order(orderId), price)),
      contra: contrasOf(venue, { tradeId, liquidity: 'removed' }),
    })),
  };
}

export const auctionRoutes = [
  route('GET /api/auctions', 'The newest auctions, newest first', NEWEST, ({ auctionLog }, { limit }) =>
    auctionLog.newest(limit).flatMap(auctionViews),
  ),
  route(
    'GET /api/auctions/:id',
    "An auction's orders, its responses, and its allocation by tier",
    NO_INPUT,
    (venue, _input, { id = '' }) => detailView(venue, id),
  ),
];
