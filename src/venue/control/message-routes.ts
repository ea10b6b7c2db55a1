import * as z from 'zod';
import { fromWire, printable, toWire } from '../../common/text.js';
import { splitPairs, valueOf, type Pair } from '../../fix/codec/pairs.js';
import { dictionaryOf } from '../../fix/dialect/versions.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { nameFields, nameOfMessage, showMessage } from '../../fix/dictionary/names.js';
import { isReject, REJECT_FIELDS, summarize } from '../../fix/dictionary/summary.js';
import { Tag } from '../../fix/tags.js';
import type { RecentMessage, Wanted } from '../recent-messages.js';
import type { Uses } from '../services.js';
import { name } from '../settings/scalars.js';
import { HttpError, NO_INPUT, route } from './route.js';
import type { MessageDetailShape, MessageShape, MessagesShape } from './shapes.js';
import { timeView } from './views.js';

export const messageFilter = z.object({
  session: name.optional(),
  msgType: name.optional(),
  clOrdId: z.string().optional(),
  onlyRejects: z.boolean().default(false),
});

export type Filter = z.output<typeof messageFilter>;

const fieldText = ([tag, value]: Pair): string => `\x01${tag}=${value}\x01`;

/** Returns search texts that match any of these IDs as a ClOrdID or an OrigClOrdID. */
export function namingAny(clOrdIds: readonly string[]): string[] {
  return clOrdIds.flatMap((id) => [fieldText([Tag.ClOrdID, id]), fieldText([Tag.OrigClOrdID, id])]);
}

export function wantedBy({ session, msgType, clOrdId, onlyRejects }: Filter): Wanted {
  const texts = [
    msgType && [fieldText([Tag.MsgType, msgType])],
    clOrdId && namingAny([toWire(clOrdId)]),
    onlyRejects && REJECT_FIELDS.map(fieldText),
  ];
  return { compId: session, texts: texts.filter((choices) => Array.isArray(choices)) };
}

export function pairsOf({ bytes }: RecentMessage): Pair[] {
  return splitPairs(builtInDictionary(), bytes.toString('latin1'));
}

function messageView(recent: RecentMessage, pairs = pairsOf(recent)): MessageShape {
  const dictionary = dictionaryOf(pairs);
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
    isReject: isReject(pairs),
  };
}

function detailView({ recentMessages, clients }: Uses<'recentMessages' | 'clients'>, id: string): MessageDetailShape {
  const recent = /^\d+$/.test(id) ? recentMessages.get(Number(id)) : undefined;
  if (!recent) throw new HttpError(404, `Message ${id} is not among those kept.`);
  const pairs = pairsOf(recent);
  const dialect = clients.get(recent.compId)?.dialect;
  return {
    ...messageView(recent, pairs),
    text: showMessage(pairs),
    fields: nameFields(dialect?.firm.inbound ?? dictionaryOf(pairs), pairs, dialect?.firm.ours),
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
    ({ recentMessages }, { after, before = Infinity, limit, ...filter }): MessagesShape => ({
      run: recentMessages.run,
      firstId: recentMessages.firstId,
      lastId: recentMessages.lastId,
      messages: recentMessages
        .find(wantedBy(filter), after + 1, before - 1, limit)
        .map((recent) => messageView(recent)),
    }),
  ),
  route(
    'GET /api/messages/:id',
    'One message, with its fields and groups named',
    NO_INPUT,
    (venue, _input, { id = '' }) => detailView(venue, id),
  ),
];
