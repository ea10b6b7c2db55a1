import * as z from 'zod';
import { fromWire } from '../../common/text.js';
import type { OrderState } from '../../market/model/order.js';
import { workingStatusOf } from '../../market/model/status.js';
import type { Uses } from '../services.js';
import { name } from '../settings/scalars.js';
import { orderIdView } from './client-ids.js';
import { orderView } from './order-views.js';
import { NEWEST } from './route.js';
import type { OrderShape } from './shapes.js';

/** Finished orders are read from disk while the venue waits, so a filter looks at only this many of the newest. */
const MAX_SEARCHED = 20_000;

export const orderFilter = NEWEST.extend({
  session: name.optional().describe("Only this session's orders"),
  house: z.boolean().default(true).describe('Whether to include the house and the replay'),
  status: z
    .enum(['open', 'new', 'partiallyFilled', 'filled', 'cancelled', 'expired', 'suspended', 'stopped'])
    .optional()
    .describe('"open" means any order that can still trade'),
  search: z.string().optional().describe('Part of a ClOrdID, an OrderID or an account, in any letter case'),
});

/** The newest orders that fit a filter, newest first. */
export function blotter(
  venue: Uses<'ids' | 'market' | 'orderContext' | 'history' | 'clients'>,
  { limit, session, house, status, search }: z.output<typeof orderFilter>,
): OrderShape[] {
  const logins = session === undefined ? (house ? undefined : [...venue.clients.keys()]) : [session];
  const wanted = search?.trim().toLowerCase();
  const hasStatus = (order: OrderState): boolean =>
    status === undefined || (status === 'open' ? order.leavesQty > 0 : workingStatusOf(order) === status);
  const hasText = (order: OrderState): boolean =>
    !wanted ||
    [
      order.clOrdId,
      order.terms.clOrdId,
      order.terms.instructions.account ?? '',
      orderIdView(venue, order.id, order),
    ].some((text) => fromWire(text).toLowerCase().includes(wanted));
  const found: OrderShape[] = [];
  for (const id of venue.history.newestOrderIds((status ?? wanted) ? MAX_SEARCHED : limit, logins)) {
    const order = venue.market.order(id);
    if (order && hasStatus(order) && hasText(order) && found.push(orderView(venue, order)) === limit) break;
  }
  return found;
}
