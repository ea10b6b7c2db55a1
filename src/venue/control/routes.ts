import { InputError } from '../../common/input-error.js';
import { Rejection } from '../../market/model/rejection.js';
import type { VenueServices } from '../services.js';
import { auctionRoutes } from './auction-routes.js';
import { backOfficeRoutes } from './back-office-routes.js';
import { dayRoutes } from './day-routes.js';
import { faultRoutes } from './fault-routes.js';
import { houseRoutes } from './house-routes.js';
import { marketRoutes } from './market-routes.js';
import { messageRoutes } from './message-routes.js';
import { orderActionRoutes } from './order-action-routes.js';
import { orderRoutes } from './order-routes.js';
import { riskRoutes } from './risk-routes.js';
import { HttpError } from './route.js';
import { sessionActionRoutes } from './session-action-routes.js';
import { sessionRoutes } from './session-routes.js';
import { tradeRoutes } from './trade-routes.js';
import { venueRoutes } from './venue-routes.js';

export const ROUTES = [
  ...venueRoutes,
  ...marketRoutes,
  ...dayRoutes,
  ...orderRoutes,
  ...orderActionRoutes,
  ...sessionRoutes,
  ...sessionActionRoutes,
  ...riskRoutes,
  ...tradeRoutes,
  ...backOfficeRoutes,
  ...faultRoutes,
  ...auctionRoutes,
  ...houseRoutes,
  ...messageRoutes,
];
export const OPENAPI_PATH = '/api/openapi.json';

export interface Answer {
  readonly status: number;
  readonly body: unknown;
}

export function notFound(method: string, url: string): HttpError {
  return new HttpError(404, `There is no ${method} ${url}. ${OPENAPI_PATH} lists the routes.`);
}

export function answerToError(error: Error & { statusCode?: number }): Answer {
  if (error instanceof HttpError) return { status: error.statusCode, body: { error: error.message } };
  if (error instanceof InputError) return { status: 409, body: { error: error.message } };
  if (!(error instanceof Rejection)) return { status: error.statusCode ?? 500, body: { error: error.message } };
  const text = error.subject ? `The ${error.subject} ${error.message}` : error.message;
  return { status: error.code.startsWith('UNKNOWN') ? 404 : 409, body: { error: text } };
}

const patterns = new Map<string, RegExp>();

function patternOf(path: string): RegExp {
  const pattern = patterns.get(path) ?? new RegExp(`^${path.replace(/:(\w+)/g, '(?<$1>[^/]+)')}$`);
  patterns.set(path, pattern);
  return pattern;
}

/** Calls a route without HTTP, for a venue in this process. Without `isRead`, only an error is sure to have a body. */
export function callRoute(venue: VenueServices, method: string, url: string, body: unknown, isRead = true): Answer {
  try {
    const { pathname, searchParams } = new URL(url, 'http://venue');
    for (const route of ROUTES) {
      const match = route.method === method && patternOf(route.path).exec(pathname);
      if (!match) continue;
      const params = Object.fromEntries(
        Object.entries(match.groups ?? {}).map(([name, value]) => [name, decodeURIComponent(value)]),
      );
      const answer = route.answer(venue, params, method === 'GET' ? Object.fromEntries(searchParams) : body, isRead);
      return { status: 200, body: JSON.parse(JSON.stringify(answer)) };
    }
    throw notFound(method, url);
  } catch (error) {
    if (error instanceof Rejection || error instanceof InputError || error instanceof URIError)
      return answerToError(error);
    throw error;
  }
}
