import * as z from 'zod';
import { suggest } from '../../common/suggest.js';
import { formatPrice } from '../../market/model/price.js';
import type { Alert } from '../../market/post-trade/surveillance.js';
import type { Uses } from '../services.js';
import { parsedText } from '../settings/scalars.js';
import { orderRef } from './order-views.js';
import { HttpError, route } from './route.js';
import type { AlertShape } from './shapes.js';
import { dateView, instrumentView, timeView } from './views.js';

const month = parsedText('a month, as 2030-01', (text) => /^(\d{4})-?(0[1-9]|1[0-2])$/.exec(text)?.slice(1).join(''));

function alertView(
  venue: Uses<'ids' | 'market' | 'orderContext' | 'clients'>,
  alert: Alert,
): AlertShape & Record<string, unknown> {
  const { kind, member, at, text } = alert;
  const common = { kind, member, at: timeView(at), text };
  if (alert.kind === 'earlyAuctionEnd') return { ...common, auctionIds: alert.auctionIds };
  if (alert.kind === 'dontKnowTrade')
    return { ...common, orders: alert.orderId === undefined ? [] : [orderRef(venue, alert.orderId)] };
  const { tradeId, instrument, qty, price, orderIds } = alert.trade;
  const orders = orderIds.map((orderId) => orderRef(venue, orderId));
  return {
    ...common,
    tradeId: venue.ids.trade(tradeId),
    instrument: instrumentView(instrument),
    qty,
    price: formatPrice(price),
    orders,
  };
}

const MAX_ALERTS = 100_000;

export const backOfficeRoutes = [
  route(
    'GET /api/alerts',
    'Surveillance alerts, oldest first. It gives the newest 100,000, or fewer with `limit`',
    z.object({ limit: z.int().min(1).optional() }),
    (venue, { limit = MAX_ALERTS }) => {
      const { alerts } = venue;
      const length = Math.min(limit, MAX_ALERTS, alerts.count);
      const newest = Array.from({ length }, (_, index) => alerts.get(alerts.count - length + index));
      return newest.flatMap((alert) => (alert ? alertView(venue, alert) : []));
    },
  ),

  route(
    'GET /api/statements/:member',
    "A member's fees for a month, by default this one",
    z.object({ month: month.optional() }),
    ({ market, clients, fees }, input, { member = '' }) => {
      if (!fees) throw new HttpError(409, 'Fees are off. Add "fees: {}" to the settings.');
      const members = [...new Set([...clients.values()].map(({ profile }) => profile.member))];
      if (!members.includes(member)) throw new HttpError(404, `${member} is not a member. ${suggest(member, members)}`);
      const period = input.month ?? market.calendar.dateOf(market.now).slice(0, 6);
      const statement = fees.statement(member, period);
      return {
        member,
        month: dateView(period).slice(0, 7),
        ...statement,
        days: statement.days.map((day) => ({ ...day, date: dateView(day.date) })),
      };
    },
  ),
];
