import * as z from 'zod';
import { toWire } from '../../common/text.js';
import { valueOf } from '../../fix/codec/pairs.js';
import { Draft } from '../../fix/dialect/draft.js';
import type { LogoutControl } from '../../fix/session/counterparty.js';
import { MAX_INBOUND_SEQ_NUM, MAX_OUTBOUND_JUMP_TO } from '../../fix/session/limits.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../fix/tags.js';
import type { Client } from '../../gateway/client.js';
import { namesFor } from '../../gateway/exchange/names.js';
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
import { fieldList, MAX_FIELDS_LENGTH, typedLine } from '../settings/field-lists.js';
import { name } from '../settings/scalars.js';
import { requireMessage } from './exchange-support.js';
import { clientOf } from './lookups.js';
import { HttpError, NO_INPUT, readInput, type Route, route } from './route.js';
import { sessionView } from './session-routes.js';

// What a tester can do to a session, acting as the venue. Each route answers with the state of the session.

/** A resend has to step over every skipped number, so one jump is limited. */
const MAX_JUMP = 1_000_000;
const DEFAULT_JUMP = 10;

const seqNum = z.int().min(1).max(MAX_INBOUND_SEQ_NUM).optional();
const text = z.string().min(1).max(MAX_FIELDS_LENGTH).transform(toWire);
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

function requireLoggedOn({ protocol, compId }: Client): LogoutControl {
  if (protocol) return protocol;
  throw new HttpError(409, `${compId} is not logged on.`);
}

/** After its Logout the venue starts nothing new. Only the route `send` can break that rule. */
export function requireNoLogout(client: Client): void {
  requireLoggedOn(client);
  if (!client.session.openLink) throw new HttpError(409, `The venue has sent ${client.compId} a Logout.`);
}

function highestJump({ session: { nextOutbound } }: Client): number {
  return Math.max(nextOutbound, Math.min(nextOutbound + MAX_JUMP, MAX_OUTBOUND_JUMP_TO));
}

function checkRange(key: string, value: number, min: number, max: number): void {
  if (value < min || value > max) throw new HttpError(409, `${key} is ${value}. It must be from ${min} to ${max}.`);
}

export const sessionActionRoutes = [
  action(
    'logout',
    'Sends a Logout, and waits a second for the reply',
    z.object({ text: text.optional() }),
    (client, input) => requireLoggedOn(client).logout(input.text),
  ),
  action('disconnect', 'Closes the connection without a Logout', NO_INPUT, (client) =>
    requireLoggedOn(client).end('was disconnected by a tester'),
  ),
  action(
    'sequence-reset',
    "Sends a SequenceReset in Reset mode, which moves the venue's sequence forward",
    z.object({ newSeqNo: seqNum }),
    (client, { newSeqNo = client.session.nextOutbound + DEFAULT_JUMP }) => {
      requireNoLogout(client);
      checkRange('newSeqNo', newSeqNo, client.session.nextOutbound + 1, highestJump(client));
      client.sendOnce(new Draft(MsgType.SequenceReset).add(Tag.NewSeqNo, newSeqNo));
      if (newSeqNo > client.session.nextOutbound) client.session.nextOutbound = newSeqNo;
    },
  ),
  action(
    'resend-request',
    'Sends a ResendRequest for a closed range: by default, all that the client has sent. An end of 0 leaves it open',
    z.object({ begin: seqNum, end: z.int().min(0).optional() }),
    (client, { begin = 1, end = client.session.nextInbound - 1 }) => {
      requireNoLogout(client);
      checkRange('begin', begin, 1, client.session.nextInbound - 1);
      if (end !== 0) checkRange('end', end, begin, client.session.nextInbound - 1);
      client.sendOnce(new Draft(MsgType.ResendRequest).add(Tag.BeginSeqNo, begin).add(Tag.EndSeqNo, end));
    },
  ),
  action(
    'sequence',
    'Sets the next sequence numbers, without telling the client',
    z.object({ nextInbound: seqNum, nextOutbound: seqNum }),
    (client, { nextInbound = client.session.nextInbound, nextOutbound = client.session.nextOutbound }) => {
      checkRange('nextOutbound', nextOutbound, 1, highestJump(client));
      if (nextOutbound !== client.session.nextOutbound) client.session.nextOutbound = nextOutbound;
      client.session.nextInbound = nextInbound;
    },
  ),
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
  action(
    'send',
    'Sends any message. The venue adds the header and the trailer, and does not check the rest',
    z.object({ message: typedLine }),
    (client, input) => {
      const { message } = readInput(z.object({ message: fieldList(namesFor(client.exchange)) }), input);
      const msgType = valueOf(message, Tag.MsgType);
      if (!msgType) throw new HttpError(400, 'message has no MsgType. Start it with 35=B, or MsgType=News.');
      if (message.filter(([tag]) => tag === Tag.MsgType).length > 1)
        throw new HttpError(400, 'message has two MsgTypes. To repeat that tag, use an "edit" fault.');
      if (SESSION_MSG_TYPES.includes(msgType)) requireLoggedOn(client);
      client.sendVerbatim(msgType, message);
    },
  ),
];
