import * as z from 'zod';
import { fromWire, printable, toWire } from '../../common/text.js';
import { splitPairs, valueOf, type Pair } from '../../fix/codec/pairs.js';
import { dictionaryOf } from '../../fix/dialect/versions.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { nameFields, nameOfMessage, showMessage } from '../../fix/dictionary/names.js';
import { isReject, REJECT_FIELDS, summarize } from '../../fix/dictionary/summary.js';
import { Tag } from '../../fix/tags.js';
import { namesFor, namesOf, openTagsIn } from '../../gateway/exchange/names.js';
import type { RecentMessage, Wanted } from '../recent-messages.js';
import type { Uses } from '../services.js';
import { readPairs } from '../settings/field-lists.js';
import { name } from '../settings/scalars.js';
import { HttpError, NO_INPUT, route } from './route.js';
import type { MessageDetailShape, MessageShape, MessagesShape } from './shapes.js';
import { timeView } from './views.js';

const MAX_MATCH = 300;
const SECRET_TAGS: readonly number[] = [Tag.Password, Tag.NewPassword, Tag.SecureData, Tag.RawData];

export const messageFilter = z.object({
  session: name.optional(),
  msgType: name.optional(),
  clOrdId: z.string().optional(),
  match: z.string().max(MAX_MATCH).optional().describe('Fields that a message must have, such as 35=8|Side=Buy'),
  onlyRejects: z.boolean().default(false),
});

export type Filter = z.output<typeof messageFilter>;

const fieldText = ([tag, value]: Pair): string => `\x01${tag}=${value}\x01`;

/** Returns search texts that match any of these IDs as a ClOrdID or an OrigClOrdID. */
export function namingAny(clOrdIds: readonly string[]): string[] {
  return clOrdIds.flatMap((id) => [fieldText([Tag.ClOrdID, id]), fieldText([Tag.OrigClOrdID, id])]);
}

/** The search texts for each field of `match`. With no session, a name may be that of any exchange in use. */
function matching({ clients }: Uses<'clients'>, match: string, session: string | undefined): string[][] {
  const sessions = session === undefined ? [...clients.values()] : [clients.get(session)];
  const exchanges = new Set([...sessions.map((client) => client?.exchange), undefined]);
  const readings = [...exchanges].map((exchange) => readPairs(namesFor(exchange), match)).filter((pairs) => !!pairs);
  const [first] = readings;
  if (!first) throw new HttpError(400, 'match must be FIX fields with | between them, such as 35=8|Side=Buy.');
  // A search must not tell whether a guess at a password is right.
  if (readings.flat().some(([tag]) => SECRET_TAGS.includes(tag)))
    throw new HttpError(400, 'match cannot name a field that may hold a password.');
  return first.map((pair, index) => readings.map((pairs) => fieldText(pairs[index] ?? pair)));
}

export function wantedBy(venue: Uses<'clients'>, { session, msgType, clOrdId, match, onlyRejects }: Filter): Wanted {
  const texts = [
    msgType && [fieldText([Tag.MsgType, msgType])],
    clOrdId && namingAny([toWire(clOrdId)]),
    ...(match?.trim() ? matching(venue, match, session) : []),
  ];
  const rejectTexts = onlyRejects ? REJECT_FIELDS.map(fieldText) : undefined;
  return { compId: session, texts: texts.filter((choices) => Array.isArray(choices)), rejectTexts };
}

export function pairsOf({ bytes }: RecentMessage): Pair[] {
  return splitPairs(builtInDictionary(), bytes.toString('latin1'));
}

function messageView({ clients }: Uses<'clients'>, recent: RecentMessage, pairs = pairsOf(recent)): MessageShape {
  const exchange = clients.get(recent.compId)?.exchange;
  const dictionary = exchange ? namesOf(exchange) : dictionaryOf(pairs);
  const shown = (tag: number): string | undefined => {
    const value = valueOf(pairs, tag);
    return value && printable(fromWire(value.slice(0, 200)));
  };
  return {
    id: recent.id,
    at: timeView(recent.at),
    session: recent.compId,
    from: recent.isFromClient ? 'client' : 'venue',
    msgType: shown(Tag.MsgType) ?? '',
    name: nameOfMessage(dictionary, pairs),
    seqNum: shown(Tag.MsgSeqNum),
    clOrdId: shown(Tag.ClOrdID),
    summary: summarize(dictionary, pairs),
    isReject: isReject(pairs) || recent.note?.isReject === true,
    why: recent.note && printable(fromWire(recent.note.text)),
  };
}

function detailView({ recentMessages, clients }: Uses<'recentMessages' | 'clients'>, id: string): MessageDetailShape {
  const recent = /^\d+$/.test(id) ? recentMessages.get(Number(id)) : undefined;
  if (!recent) throw new HttpError(404, `Message ${id} is not among those kept.`);
  const pairs = pairsOf(recent);
  const { dialect, exchange } = clients.get(recent.compId) ?? {};
  const names = exchange ? namesOf(exchange) : dialect?.firm.inbound;
  return {
    ...messageView({ clients }, recent, pairs),
    text: showMessage(pairs),
    fields: nameFields(names ?? dictionaryOf(pairs), pairs, dialect?.firm.ours, openTagsIn(exchange, pairs)),
  };
}

export const messageRoutes = [
  route(
    'GET /api/messages',
    'The newest FIX messages that fit a filter, newest first, with IDs between "after" and "before"',
    messageFilter.extend({
      after: z.int().min(0).default(0),
      before: z.int().min(1).optional(),
      limit: z.int().min(1).max(1000).default(100),
    }),
    ({ recentMessages, clients }, { after, before = Infinity, limit, ...filter }): MessagesShape => ({
      run: recentMessages.run,
      firstId: recentMessages.firstId,
      lastId: recentMessages.lastId,
      messages: recentMessages
        .find(wantedBy({ clients }, filter), after + 1, before - 1, limit)
        .map((recent) => messageView({ clients }, recent)),
    }),
  ),
  route(
    'GET /api/messages/:id',
    'One message, with its fields and groups named',
    NO_INPUT,
    (venue, _input, { id = '' }) => detailView(venue, id),
  ),
];
