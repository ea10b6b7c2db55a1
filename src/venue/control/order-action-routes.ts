import * as z from 'zod';
import { ON_DEMAND } from '../../gateway/requests/order-faults.js';
import { withdrawal } from '../../market/engine/auction/responses.js';
import type { Command } from '../../market/model/commands.js';
import type { VenueChange } from '../../market/model/events.js';
import { type OrderState, RESTATEMENT_REASONS } from '../../market/model/order.js';
import { isFirmResponse } from '../../market/model/terms.js';
import type { VenueServices } from '../services.js';
import { netPrice } from '../settings/scalars.js';
import { requireReport, type TesterEvent } from './exchange-support.js';
import { explainOrder, type Lookup, lookupSchema, requireAcceptedOrder, requireOpenOrder } from './lookups.js';
import { HttpError, type Route, route } from './route.js';

// What a tester can do to an order, acting as the venue. Each route answers with the order's history.

const quantityAndPrice = { qty: z.int().min(1).optional(), price: netPrice.optional() };
const reason = z.enum(RESTATEMENT_REASONS).optional();

/** The actions that some exchanges have no report for. */
const EVENTS: Partial<Record<string, TesterEvent>> = {
  restate: 'restated',
  suspend: 'suspended',
  stop: 'stopped',
  resume: 'restated',
  status: 'status',
};

function action<Input extends z.ZodObject & z.ZodType<Lookup>>(
  name: string,
  summary: string,
  input: Input,
  commandFor: (order: OrderState, input: z.output<Input>, venue: VenueServices) => Command | undefined,
  find = requireOpenOrder,
): Route {
  return route(`POST /api/orders/:id/${name}`, summary, input, (venue, values, { id = '' }) => {
    const [order, event] = [find(venue, id, values), EVENTS[name]];
    if (event) requireReport(venue, [order], event);
    const command = commandFor(order, values, venue);
    if (command) venue.market.execute(command);
    // The history grows with each action, so a script with many actions must not pay for it each time.
    return () => explainOrder(venue, id, values);
  });
}

function changeAction(name: string, kind: VenueChange['kind'], summary: string): Route {
  return action(name, summary, lookupSchema.extend({ ...quantityAndPrice, reason }), (order, input) => {
    const { qty, price } = input;
    const usual =
      price !== undefined ? 'repricing' : (qty ?? Infinity) < order.orderQty ? 'partialDecline' : 'marketOption';
    return { kind: 'restate', orderId: order.id, qty, price, change: { kind, reason: input.reason ?? usual } };
  });
}

export const orderActionRoutes = [
  action(
    'fill',
    'Has the house fill an order, whatever its priority: by default all of it, at its limit',
    lookupSchema.extend(quantityAndPrice),
    ({ id }, { qty, price }) => ({ kind: 'fillOnDemand', orderId: id, qty, price }),
  ),
  action('cancel', 'Cancels an order, as the venue', lookupSchema.extend({ reason }), ({ id, terms }, input) => {
    if (isFirmResponse(terms)) throw withdrawal();
    return { kind: 'massCancel', orderIds: [id], reason: { ...ON_DEMAND, restatement: input.reason } };
  }),
  changeAction('restate', 'restatement', 'Restates an order (150=D), with a new quantity or price if one is given'),
  changeAction('replace', 'replace', 'Replaces an order (150=5) without being asked'),
  action('suspend', 'Suspends an order (150=9), so that it cannot trade', lookupSchema, ({ id }) => ({
    kind: 'suspend',
    orderId: id,
  })),
  action(
    'stop',
    'Stops an order (150=7): guarantees it a quantity at a price, and takes it out of the book',
    lookupSchema.extend(quantityAndPrice),
    ({ id }, { qty, price }) => ({ kind: 'stop', orderId: id, qty, price }),
  ),
  action('resume', 'Puts a suspended or stopped order back in the market', lookupSchema, ({ id }) => ({
    kind: 'release',
    orderId: id,
  })),
  action(
    'late-fill',
    'Reports a fill for an order that has been cancelled or has expired',
    lookupSchema.extend(quantityAndPrice),
    (order, { qty, price }) => ({ kind: 'lateFill', order, qty, price }),
    requireAcceptedOrder,
  ),
  action(
    'status',
    'Sends a status report (150=I) that the client did not ask for',
    lookupSchema,
    (order, _input, venue) => {
      if (!venue.reportStatus(order)) throw new HttpError(409, 'The order does not belong to a FIX session.');
      return undefined;
    },
    requireAcceptedOrder,
  ),
];
