import { fromWire, printable } from '../../common/text.js';
import type { RefusedLogon } from '../../fix/session/refusals.js';
import type { Client } from '../../gateway/client.js';
import { styleSchema } from '../../gateway/styles/style-schema.js';
import { STYLE_OPTIONS, withChanges } from '../../gateway/styles/style.js';
import { builtInExchanges, isBuiltInOrNone, NO_EXCHANGE } from '../settings/exchange-files.js';
import { addedSessionSchema } from '../settings/schema.js';
import { clientOf } from './lookups.js';
import { HttpError, NO_INPUT, route } from './route.js';
import type { RefusalShape, SessionShape, StyleOptionShape } from './shapes.js';
import { timeView } from './views.js';

const STYLE_PATH = '/api/sessions/:compId/style';

function refusalView({ at, compId, peer, text }: RefusedLogon): RefusalShape {
  return { at: timeView(at), compId: compId ?? null, peer, text: printable(fromWire(text)) };
}

export function sessionView({
  profile: { compId, role, member, mpid },
  session,
  dialect,
  exchange,
  defaults,
  lastRefusal,
}: Client): SessionShape {
  return {
    compId,
    role,
    member,
    mpid,
    version: dialect.version.name,
    ...(exchange && {
      exchange: exchange.id,
      exchangeName: exchange.name,
      targetCompId: session.venueCompId,
      defaults: Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, value ?? null])),
    }),
    loggedOn: session.link !== undefined,
    nextInbound: session.nextInbound,
    nextOutbound: session.nextOutbound,
    lastRefusal: lastRefusal && refusalView(lastRefusal),
  };
}

export const sessionRoutes = [
  route(
    'GET /api/sessions',
    'Each session, its next sequence numbers, and its last refused logon',
    NO_INPUT,
    ({ clients, market }): SessionShape[] =>
      [...clients.values()].map((client) => ({
        ...sessionView(client),
        killSwitch: market.queries.isKilled(client.profile.compId) || undefined,
      })),
  ),
  route(
    'POST /api/sessions',
    'Adds a session, which lasts until a reset. A Market-Maker may quote every underlying by default',
    addedSessionSchema,
    (venue, session) => {
      const { role, appointments, exchange } = session;
      if (exchange !== undefined && !isBuiltInOrNone(exchange))
        throw new HttpError(
          400,
          `exchange must be one of ${[...builtInExchanges(), NO_EXCHANGE].join(', ')}. Only the settings can name a file.`,
        );
      if (role === 'broker' && appointments.length > 0)
        throw new HttpError(400, 'appointments needs the role marketMaker.');
      const isUnappointed = role === 'marketMaker' && appointments.length === 0;
      return sessionView(venue.addSession(isUnappointed ? { ...session, appointments: ['*'] } : session));
    },
  ),
  route('GET /api/exchanges', 'The names of the built-in exchanges', NO_INPUT, builtInExchanges),
  route('GET /api/refusals', 'The newest refused logons, newest first', NO_INPUT, ({ refusals }) =>
    refusals.newest.map(refusalView),
  ),
  route(
    'GET /api/styles',
    'Each key of a style, with its values. The first is the default',
    NO_INPUT,
    (): StyleOptionShape[] => Object.entries(STYLE_OPTIONS).map(([key, option]) => ({ key, ...option })),
  ),
  route(`GET ${STYLE_PATH}`, "A session's style", NO_INPUT, (venue, _input, params) => clientOf(venue, params).style),
  route(
    `PUT ${STYLE_PATH}`,
    "Changes a session's style. A key that is left out stays as it was",
    styleSchema,
    (venue, changes, params) => {
      const client = clientOf(venue, params);
      client.setStyle(withChanges(client.style, changes));
      return client.style;
    },
  ),
  route(
    `DELETE ${STYLE_PATH}`,
    'Puts a session back to the style in the settings',
    NO_INPUT,
    (venue, _input, params) => {
      const client = clientOf(venue, params);
      client.setStyle(client.usualStyle);
      return client.style;
    },
  ),
];
