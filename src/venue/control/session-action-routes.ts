import * as z from 'zod';
import { MsgType } from '../../fix/tags.js';
import type { Client } from '../../gateway/client.js';
import {
  SECURITY_STATUSES,
  sendNews,
  sendSecurityStatus,
  sendTradingSessionStatus,
  TRADING_SESSION_STATUSES,
  URGENCIES,
} from '../../gateway/notices.js';
import { parseSymbol } from '../../market/model/instrument.js';
import type { VenueServices } from '../services.js';
import { name } from '../settings/scalars.js';
import { requireMessage } from './exchange-support.js';
import { LINE_ACTIONS, wireText as text } from './line-actions.js';
import { clientOf } from './lookups.js';
import { type Route, route } from './route.js';
import { sessionView } from './session-routes.js';

// What a tester can do to a session, acting as the venue. Each route answers with the state of the session.

const keyOf = <Key extends string>(table: Record<Key, number>): z.ZodOptional<z.ZodType<Key>> =>
  z.enum(Object.keys(table) as Key[]).optional();

function action<Input extends z.ZodObject>(
  actionName: string,
  summary: string,
  input: Input,
  act: (client: Client, input: z.output<Input>, venue: VenueServices) => void,
): Route {
  return route(`POST /api/sessions/:compId/${actionName}`, summary, input, (venue, values, params) => {
    const client = clientOf(venue, params);
    act(client, values, venue);
    return sessionView(client);
  });
}

export const sessionActionRoutes = [
  ...LINE_ACTIONS.map(({ name: actionName, summary, input, act }) => action(actionName, summary, input, act)),
  action(
    'news',
    'Sends a News message. Each line of "text" becomes a line of the message',
    z.object({ headline: text, text: text.optional(), urgency: keyOf(URGENCIES) }),
    (client, input) => {
      requireMessage(client, MsgType.News, 'News');
      const lines = input.text?.split(/[\r\n]+/).filter(Boolean) ?? [];
      sendNews(client, input.headline, lines.length > 0 ? lines : [input.headline], input.urgency);
    },
  ),
  action(
    'trading-session-status',
    "Sends a TradingSessionStatus, by default with the market's real status",
    z.object({ status: keyOf(TRADING_SESSION_STATUSES), text: text.optional() }),
    (client, input, { market }) => {
      requireMessage(client, MsgType.TradingSessionStatus, 'TradingSessionStatus');
      sendTradingSessionStatus(client, input.status ?? (market.queries.isOpen ? 'open' : 'closed'), input.text);
    },
  ),
  action(
    'security-status',
    "Sends a SecurityStatus, by default with the instrument's real status",
    z.object({ symbol: name, status: keyOf(SECURITY_STATUSES), text: text.optional() }),
    (client, input, { market: { queries, now } }) => {
      requireMessage(client, MsgType.SecurityStatus, 'SecurityStatus');
      const instrument = parseSymbol(input.symbol);
      queries.checkListed(instrument);
      const real = queries.haltedSymbols.includes(instrument.symbol)
        ? 'halted'
        : queries.isOpen
          ? 'ready'
          : 'notAvailable';
      sendSecurityStatus(client, instrument, input.status ?? real, now, input.text);
    },
  ),
];
