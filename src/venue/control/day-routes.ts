import * as z from 'zod';
import type { Uses, VenueServices } from '../services.js';
import { NO_INPUT, route, type Params, type Route } from './route.js';
import type { DayShape } from './shapes.js';
import { dateView, timeView } from './views.js';

export function dayView({ market }: Uses<'market'>): DayShape {
  const { queries, calendar, now } = market;
  return {
    date: dateView(calendar.dateOf(now)),
    now: timeView(now),
    open: queries.isOpen,
    halted: queries.haltedSymbols,
  };
}

/** Makes a route that acts, and then answers with the state of the trading day. */
function action<Input extends z.ZodObject>(
  path: string,
  summary: string,
  input: Input,
  act: (venue: VenueServices, input: z.output<Input>, params: Params) => void,
): Route {
  return route(`POST /api/${path}`, summary, input, (venue, values, params) => {
    act(venue, values, params);
    return dayView(venue);
  });
}

export const dayRoutes = [
  route('GET /api/day', 'The trading date, whether the market is open, and what is halted', NO_INPUT, dayView),

  action('day/open', 'Opens the market', NO_INPUT, ({ market }) => market.open()),

  action(
    'day/close',
    'Closes the market. Day orders, quotes and GTD orders for the date expire. A partial day is left out of the fee average',
    z.object({ partial: z.boolean().optional() }),
    ({ market }, { partial }) => market.close(partial),
  ),

  action(
    'day/next',
    'Closes the market, moves market time to the next trading day, and opens it',
    NO_INPUT,
    ({ market }) => market.nextDay(),
  ),

  action(
    'symbols/:symbol/halt',
    'Halts an equity, its options and their multileg orders',
    NO_INPUT,
    ({ market }, _input, { symbol = '' }) => market.execute({ kind: 'halt', symbol }),
  ),

  action(
    'symbols/:symbol/resume',
    'Ends a halt, with a cross if any orders wait for the open. `cross: false` cancels them instead',
    z.object({ cross: z.boolean().optional() }),
    ({ market }, { cross }, { symbol = '' }) => market.execute({ kind: 'resume', symbol, cross }),
  ),
];
