import * as z from 'zod';
import { VERSION } from '../../common/package-files.js';
import type { Uses } from '../services.js';
import { dayView } from './day-routes.js';
import { HttpError, NO_INPUT, type Route, route } from './route.js';
import type { VenueShape } from './shapes.js';
import { timeView } from './views.js';

/** One advance is limited, because a schedule opens and closes the market for every day that it passes. */
const TEN_YEARS_MS = 3653 * 86_400_000;
/** FIX has four digits for the year. */
const END_OF_TIME = Date.UTC(9999, 0, 1);

function clockOf({ market }: Uses<'market'>): { clock: string; now: string } {
  return { clock: market.clock.kind, now: timeView(market.now) };
}

function venueView(venue: Uses<'settings' | 'fixPort' | 'market' | 'alerts' | 'exchange'>): VenueShape {
  const { settings, fixPort, alerts, exchange } = venue;
  const { compId, clock, listen } = settings;
  return {
    version: VERSION,
    compId: exchange?.compId ?? compId,
    exchangeName: exchange?.name,
    host: listen.host,
    fixPort,
    clock,
    alerts: alerts.count,
    ...dayView(venue),
  };
}

const health = route('GET /api/health', 'Answers 200 once the venue is ready', NO_INPUT, () => ({ status: 'ready' }));

export const venueRoutes: Route[] = [
  route('GET /api/venue', 'Its version, its FIX address, its clock and its day', NO_INPUT, venueView),
  // A health check may add a query string of its own to bypass a cache, so the input is ignored.
  { ...health, answer: (venue, params) => health.answer(venue, params, {}) },

  route('GET /api/clock', 'Market time', NO_INPUT, clockOf),

  route(
    'POST /api/clock/advance',
    'Moves a manual clock, and answers once all that fell due has been sent',
    z.object({ ms: z.int().min(0).max(TEN_YEARS_MS) }),
    (venue, { ms }) => {
      const { market } = venue;
      if (market.clock.kind === 'real')
        throw new HttpError(409, 'The clock is real. Start the venue with --clock manual.');
      if (market.now + ms > END_OF_TIME) throw new HttpError(400, 'ms would take the clock past the year 9998.');
      market.advance(ms);
      return clockOf(venue);
    },
  ),

  route('POST /api/reset', 'Logs every client out, and goes back to the starting state', NO_INPUT, (venue) => {
    venue.reset();
    return { status: 'ready' };
  }),
];
