import { z } from 'zod';
import { parseSymbol } from '../engine/instrument.js';
import { price } from '../settings/scalars.js';
import { NO_INPUT, route } from './route.js';
import { instrumentView, levelsView, priceView, timeView } from './views.js';

const awayPrice = price.nullable().optional();

export const marketRoutes = [
  route(
    {
      method: 'GET',
      path: '/api/strategies',
      summary: 'Each strategy with a resting order or an auction: its derived market, and its book with the responses',
      input: NO_INPUT,
    },
    ({ market }) =>
      market.inquiries.strategies().map(({ strategy, derivedBid, derivedAsk, auction, bids, asks }) => ({
        ...instrumentView(strategy),
        derived: { bid: priceView(derivedBid), ask: priceView(derivedAsk) },
        auction: auction ? { id: auction.id, endsAt: timeView(auction.endsAt) } : null,
        bids: levelsView(bids),
        asks: levelsView(asks),
      })),
  ),

  route(
    {
      method: 'GET',
      path: '/api/books/:symbol',
      summary: 'Displayed size, best first, of an equity or an OSI symbol',
      input: NO_INPUT,
    },
    ({ market }, _input, { symbol = '' }) => {
      const { bids, asks } = market.inquiries.depth(parseSymbol(symbol));
      return { bids: levelsView(bids), asks: levelsView(asks) };
    },
  ),

  route(
    {
      method: 'PUT',
      path: '/api/away/:symbol',
      summary: 'Sets the away quote. Null clears a side, and a side that is left out stays as it was',
      input: z.object({ bid: awayPrice, ask: awayPrice }),
    },
    ({ market }, input, { symbol = '' }) => {
      const instrument = parseSymbol(symbol);
      const before = market.inquiries.awayQuote(instrument);
      const [bid, ask] = (['bid', 'ask'] as const).map((side) =>
        input[side] === null ? undefined : (input[side] ?? before[side]),
      );
      market.execute({ kind: 'awayQuote', instrument, bid, ask });
      return { bid: priceView(bid), ask: priceView(ask) };
    },
  ),
];
