import { z } from 'zod';
import type { DepthLevel } from '../engine/inquiries.js';
import { parseSymbol } from '../engine/instrument.js';
import { formatPrice, type Price } from '../engine/price.js';
import { price } from '../settings/scalars.js';
import { NO_INPUT, route } from './route.js';

const awayPrice = price.nullable().optional();

const formatLevels = (levels: DepthLevel[]): unknown[] =>
  levels.map(({ price, qty }) => ({ price: formatPrice(price), qty }));
const formatSide = (side: Price | undefined): string | null => (side === undefined ? null : formatPrice(side));

export const marketRoutes = [
  route(
    {
      method: 'GET',
      path: '/api/books/:symbol',
      summary: 'Displayed size, best first, of an equity or an OSI symbol',
      input: NO_INPUT,
    },
    ({ market }, _input, { symbol = '' }) => {
      const { bids, asks } = market.inquiries.depth(parseSymbol(symbol));
      return { bids: formatLevels(bids), asks: formatLevels(asks) };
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
      return { bid: formatSide(bid), ask: formatSide(ask) };
    },
  ),
];
