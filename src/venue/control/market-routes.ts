import * as z from 'zod';
import type { StrategyView } from '../../market/engine/queries.js';
import { parseSymbol, type Single } from '../../market/model/instrument.js';
import { formatPrice } from '../../market/model/price.js';
import { KEPT_PRINTS } from '../../market/engine/time-and-sales.js';
import type { Uses } from '../services.js';
import { price } from '../settings/scalars.js';
import { NO_INPUT, route } from './route.js';
import type { BookShape, ListingShape, PrintShape, StrategyShape } from './shapes.js';
import { instrumentView, levelsView, priceView, timeView } from './views.js';

type PrintSources = Uses<'ids' | 'market' | 'history' | 'timeAndSales'>;

const awayPrice = price.nullable().optional();

function reCoaView({ count, readyAt }: NonNullable<StrategyView['reCoa']>, now: number): StrategyShape['reCoa'] {
  if (readyAt <= now) return { state: 'ready', count, until: null };
  // The count returns to zero at the end of a cycle, which is when the sleep timer starts.
  return { state: count === 0 ? 'sleep' : 'interval', count, until: timeView(readyAt) };
}

/** Returns a book's recent trades, oldest first, with corrections applied and busted trades left out. */
function printsView(
  { market, ids, history, timeAndSales }: PrintSources,
  instrument: Single,
  count: number,
): PrintShape[] {
  market.queries.checkListed(instrument);
  return timeAndSales.newest(instrument, count).flatMap((print) => {
    const { tradeId, at, takerSide, makerId } = print;
    const adjusted = history.adjustedFillsOf(tradeId);
    const standing = adjusted ? adjusted.find(({ orderId }) => orderId === makerId) : print;
    return standing
      ? {
          tradeId: ids.trade(tradeId),
          at: timeView(at),
          price: formatPrice(standing.price),
          qty: standing.qty,
          takerSide,
        }
      : [];
  });
}

function lastPriceView(venue: PrintSources, instrument: Single): string | null {
  // A store from an earlier release has each book's last price, but not its trades.
  if (venue.timeAndSales.newest(instrument, 1).length === 0)
    return priceView(venue.market.queries.lastPrice(instrument));
  return (printsView(venue, instrument, 1)[0] ?? printsView(venue, instrument, KEPT_PRINTS).at(-1))?.price ?? null;
}

function listingView(venue: PrintSources, instrument: Single): ListingShape {
  const { bids, asks } = venue.market.queries.depth(instrument, 1);
  const [[bid = null], [ask = null]] = [levelsView(bids), levelsView(asks)];
  return {
    ...instrumentView(instrument),
    underlying: instrument.symbol,
    bid,
    ask,
    last: lastPriceView(venue, instrument),
  };
}

export const marketRoutes = [
  route(
    'GET /api/instruments',
    'Each equity and series, with its best bid and offer and its last price',
    NO_INPUT,
    (venue) =>
      venue.market.queries.listed().flatMap((each) => (each.kind === 'strategy' ? [] : listingView(venue, each))),
  ),
  route(
    'GET /api/books/:symbol/prints',
    "A book's newest trades, oldest first",
    z.object({ limit: z.int().min(1).max(KEPT_PRINTS).default(100) }),
    (venue, { limit }, { symbol = '' }) => printsView(venue, parseSymbol(symbol), limit),
  ),
  route(
    'GET /api/strategies',
    'Each strategy with a resting order or an auction: its derived market, and its book with the responses',
    NO_INPUT,
    ({ market }) =>
      market.queries
        .strategies()
        .map(({ strategy, derivedBid, derivedAsk, auction, reCoa, bids, asks }): StrategyShape => ({
          ...instrumentView(strategy),
          derived: { bid: priceView(derivedBid), ask: priceView(derivedAsk) },
          auction: auction ? { id: auction.id, endsAt: timeView(auction.endsAt) } : null,
          reCoa: reCoa && reCoaView(reCoa, market.now),
          bids: levelsView(bids),
          asks: levelsView(asks),
        })),
  ),

  route(
    'GET /api/books/:symbol',
    'Displayed size, best first, of an equity or an OSI symbol',
    z.object({ levels: z.int().min(1).optional() }),
    ({ market }, { levels }, { symbol = '' }): BookShape => {
      const { bids, asks } = market.queries.depth(parseSymbol(symbol), levels);
      return { bids: levelsView(bids), asks: levelsView(asks) };
    },
  ),

  route(
    'PUT /api/away/:symbol',
    'Sets the away quote. Null clears a side, and a side that is left out stays as it was',
    z.object({ bid: awayPrice, ask: awayPrice }),
    ({ market }, input, { symbol = '' }) => {
      const instrument = parseSymbol(symbol);
      const before = market.queries.awayQuote(instrument);
      const [bid, ask] = (['bid', 'ask'] as const).map((side) =>
        input[side] === null ? undefined : (input[side] ?? before[side]),
      );
      market.execute({ kind: 'awayQuote', instrument, bid, ask });
      return { bid: priceView(bid), ask: priceView(ask) };
    },
  ),
];
