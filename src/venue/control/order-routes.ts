import * as z from 'zod';
import { type Instrument, parseSymbol } from '../../market/model/instrument.js';
import { houseTerms } from '../../market/model/terms.js';
import { legsOf } from '../settings/rulebook.js';
import { name, netPrice } from '../settings/scalars.js';
import { legSchema } from '../settings/schema.js';
import { blotter, orderFilter } from './blotter.js';
import { explainOrder, lookupSchema } from './lookups.js';
import { orderView } from './order-views.js';
import { HttpError, route } from './route.js';

export const orderRoutes = [
  route(
    'POST /api/orders',
    'Enters a limit order for the house, in an equity, an OSI symbol, or with legs a multileg order',
    z.object({
      symbol: name,
      side: z.enum(['buy', 'sell']),
      qty: z.int().min(1),
      price: netPrice,
      legs: z.array(legSchema).optional(),
      timeInForce: z.enum(['day', 'gtc', 'ioc', 'fok']).default('day'),
    }),
    (venue, { symbol, legs, ...order }) => {
      const { market } = venue;
      if (!legs && order.price <= 0) throw new HttpError(400, 'price must be above zero.');
      const instrument: Instrument = legs ? { kind: 'strategy', symbol, legs: legsOf({ legs }) } : parseSymbol(symbol);
      const orderId = market.queries.nextOrderId;
      market.execute({ kind: 'submit', terms: houseTerms({ ...order, instrument }) });
      const entered = market.order(orderId);
      return entered && orderView(venue, entered);
    },
  ),

  route('GET /api/orders', 'The newest orders and quote sides that fit a filter, newest first', orderFilter, blotter),

  route(
    'GET /api/orders/:id',
    "An order's history, and why each step happened. The ID is a ClOrdID or an OrderID",
    lookupSchema,
    (venue, lookup, { id = '' }) => explainOrder(venue, id, lookup),
  ),
];
