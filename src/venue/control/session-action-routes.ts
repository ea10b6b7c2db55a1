import * as z from 'zod';
import { toWire } from '../../common/text.js';
import { valueOf } from '../../fix/codec/pairs.js';
import { FieldWriter } from '../../fix/codec/writer.js';
import { MsgType, SESSION_MSG_TYPES, Tag } from '../../fix/dictionary/tags.js';
import { MAX_INBOUND_SEQ_NUM, MAX_OUTBOUND_JUMP_TO } from '../../fix/session/limits.js';
import type { LogoutControl, Session } from '../../fix/session/session.js';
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
import { fieldList, MAX_FIELDS_LENGTH } from '../settings/field-lists.js';
import { name } from '../settings/scalars.js';
import { clientOf } from './lookups.js';
import { HttpError, NO_INPUT, type Route, route } from './route.js';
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
  act: (session: Session, input: z.output<Input>, venue: VenueServices) => void,
): Route {
  return route(
    { method: 'POST', path: `/api/sessions/:compId/${actionName}`, summary, input },
    (venue, values, params) => {
      const client = clientOf(venue, params);
      act(client.session, values, venue);
      return sessionView(client);
    },
  );
}

function requireLoggedOn({ protocol, compId }: Session): LogoutControl {
  if (protocol) return protocol;
  throw new HttpError(409, `${compId} is not logged on.`);
}

/** After its Logout the venue starts nothing new. Only the route `send` can break that rule. */
export function requireNoLogout(session: Session): void {
  requireLoggedOn(session);
  if (!session.openLink) throw new HttpError(409, `The venue has sent ${session.compId} a Logout.`);
}

function highestJump({ nextOutbound }: Session): number {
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
    (session, input) => requireLoggedOn(session).logout(input.text),
  ),
  action('disconnect', 'Closes the connection without a Logout', NO_INPUT, (session) =>
    requireLoggedOn(session).end('was disconnected by a tester'),
  ),
  action(
    'sequence-reset',
    "Sends a SequenceReset in Reset mode, which moves the venue's sequence forward",
    z.object({ newSeqNo: seqNum }),
    (session, { newSeqNo = session.nextOutbound + DEFAULT_JUMP }) => {
      requireNoLogout(session);
      checkRange('newSeqNo', newSeqNo, session.nextOutbound + 1, highestJump(session));
      session.sendOnce(MsgType.SequenceReset, new FieldWriter().int(Tag.NewSeqNo, newSeqNo));
      if (newSeqNo > session.nextOutbound) session.setNextOutbound(newSeqNo);
    },
  ),
  action(
    'resend-request',
    'Sends a ResendRequest for a closed range: by default, all that the client has sent. An end of 0 leaves it open',
    z.object({ begin: seqNum, end: z.int().min(0).optional() }),
    (session, { begin = 1, end = session.nextInbound - 1 }) => {
      requireNoLogout(session);
      checkRange('begin', begin, 1, session.nextInbound - 1);
      if (end !== 0) checkRange('end', end, begin, session.nextInbound - 1);
      session.sendOnce(MsgType.ResendRequest, new FieldWriter().int(Tag.BeginSeqNo, begin).int(Tag.EndSeqNo, end));
    },
  ),
  action(
    'sequence',
    'Sets the next sequence numbers, without telling the client',
    z.object({ nextInbound: seqNum, nextOutbound: seqNum }),
    (session, { nextInbound = session.nextInbound, nextOutbound = session.nextOutbound }) => {
      checkRange('nextOutbound', nextOutbound, 1, highestJump(session));
      if (nextOutbound !== session.nextOutbound) session.setNextOutbound(nextOutbound);
      session.nextInbound = nextInbound;
    },
  ),
  action(
    'news',
    'Sends a News message. Each line of "text" becomes a line of the message',
    z.object({ headline: text, text: text.optional(), urgency: keyOf(URGENCIES) }),
    (session, input) => {
      const lines = input.text?.split(/[\r\n]+/).filter(Boolean) ?? [];
      sendNews(session, input.headline, lines.length > 0 ? lines : [input.headline], input.urgency);
    },
  ),
  action(
    'trading-session-status',
    "Sends a TradingSessionStatus, by default with the market's real status",
    z.object({ status: keyOf(TRADING_SESSION_STATUSES), text: text.optional() }),
    (session, input, { market }) =>
      sendTradingSessionStatus(session, input.status ?? (market.queries.isOpen ? 'open' : 'closed'), input.text),
  ),
  action(
    'security-status',
    "Sends a SecurityStatus, by default with the instrument's real status",
    z.object({ symbol: name, status: keyOf(SECURITY_STATUSES), text: text.optional() }),
    (session, input, { market: { queries, now } }) => {
      const instrument = parseSymbol(input.symbol);
      queries.checkListed(instrument);
      const real = queries.haltedSymbols.includes(instrument.symbol)
        ? 'halted'
        : queries.isOpen
          ? 'ready'
          : 'notAvailable';
      sendSecurityStatus(session, instrument, input.status ?? real, now, input.text);
    },
  ),
  action(
    'send',
    'Sends any message. The venue adds the header and the trailer, and does not check the rest',
    z.object({ message: fieldList }),
    (session, { message }) => {
      const msgType = valueOf(message, Tag.MsgType);
      if (!msgType) throw new HttpError(400, 'message has no MsgType. Start it with 35=B, or MsgType=News.');
      if (message.filter(([tag]) => tag === Tag.MsgType).length > 1)
        throw new HttpError(400, 'message has two MsgTypes. To repeat that tag, use an "edit" fault.');
      if (SESSION_MSG_TYPES.includes(msgType)) requireLoggedOn(session);
      session.sendVerbatim(msgType, message);
    },
  ),
];
