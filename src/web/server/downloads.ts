import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { toWire } from '../../common/text.js';
import { valueOf, type Pair } from '../../fix/codec/pairs.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { Tag } from '../../fix/tags.js';
import { maskedOn } from '../../gateway/exchange/names.js';
import { messageFilter, namingAny, pairsOf, wantedBy, type Filter } from '../../venue/control/message-routes.js';
import { HttpError } from '../../venue/control/route.js';
import { logLine } from '../../venue/message-log.js';
import type { Wanted } from '../../venue/recent-messages.js';
import type { Uses } from '../../venue/services.js';
import { document, type Endpoint } from './endpoint.js';

type Sources = Uses<'recentMessages' | 'market' | 'settings' | 'house' | 'clients'>;

const MESSAGES_PER_SLICE = 1000;
const MAX_SCRIPT_MESSAGES = 5000;
const MAX_CHAIN_LENGTH = 10;

/** Streams the log in slices, oldest message first, at the speed of the reader. */
async function* logOf({ recentMessages, clients }: Sources, wanted: Wanted): AsyncGenerator<Buffer> {
  for (let first = recentMessages.firstId, { lastId } = recentMessages; first <= lastId; first += MESSAGES_PER_SLICE) {
    if (first < recentMessages.firstId) throw new Error('Newer messages have pushed out the rest of the log');
    const found = recentMessages
      .find(wanted, first, Math.min(lastId, first + MESSAGES_PER_SLICE - 1), Infinity)
      .reverse();
    const lines = found.map(({ bytes, at, compId }) =>
      logLine(builtInDictionary(), bytes, at, clients.get(compId)?.exchange),
    );
    yield Buffer.from(lines.join(''), 'latin1');
    await setImmediate();
  }
}

/**
 * Finds the messages for a script. A script needs every request and reply, so a ClOrdID selects its whole chain of
 * replaces and cancels.
 */
function conversationOf({ recentMessages, clients }: Sources, { session, clOrdId }: Filter): Pair[][] {
  const known = new Set(clOrdId ? [toWire(clOrdId)] : []);
  for (;;) {
    const { size } = known;
    const texts = size > 0 ? [namingAny([...known])] : [];
    const found = recentMessages
      .find({ compId: session, texts }, 1, Infinity, MAX_SCRIPT_MESSAGES + 1)
      .reverse()
      .map((each) => maskedOn(clients.get(each.compId)?.exchange, pairsOf(each)));
    if (size > 0)
      for (const [tag, value] of found.flat()) if (tag === Tag.ClOrdID || tag === Tag.OrigClOrdID) known.add(value);
    if (known.size === size) return found;
    if (known.size > MAX_CHAIN_LENGTH)
      throw new HttpError(409, `The order has had over ${MAX_CHAIN_LENGTH} ClOrdIDs. Download its session's script.`);
  }
}

async function scriptOf(venue: Sources, filter: Filter): Promise<string> {
  const { scriptFromLog } = await import('../../testing/logs/to-script.js');
  const found = conversationOf(venue, filter);
  if (found.length === 0) throw new HttpError(409, 'No message fits the filter.');
  if (found.length > MAX_SCRIPT_MESSAGES)
    throw new HttpError(
      409,
      `Over ${MAX_SCRIPT_MESSAGES} messages fit the filter. Narrow it, or download the log for "fixvenue decode --script".`,
    );
  const { market, settings } = venue;
  const { mode } = venue.house;
  const begunAt = mode === 'moving' ? market.begunAt : undefined;
  const house = mode === 'off' ? undefined : { mode, seed: settings.seed, begunAt };
  return scriptFromLog(found, house, (compId) => venue.clients.get(compId)?.exchange) + defaultsIn(venue, found);
}

/** A `settings` block with the sessions' own defaults, which their messages do not show. */
function defaultsIn({ clients }: Sources, messages: readonly Pair[][]): string {
  const senders = new Set(messages.map((pairs) => valueOf(pairs, Tag.SenderCompID) ?? ''));
  const sessions = [...senders].flatMap((compId) => {
    const defaults = clients.get(compId)?.profile.defaults;
    return defaults ? { compId, defaults } : [];
  });
  return sessions.length > 0 ? `settings\n  sessions: ${JSON.stringify(sessions)}\nend\n` : '';
}

export function downloads(venue: Sources): Endpoint[] {
  return [
    document(
      '/api/messages.log',
      "The messages that fit a filter, in QuickFIX's log format",
      messageFilter,
      'text/plain',
      (filter) => ({ body: Readable.from(logOf(venue, wantedBy(venue, filter))), file: 'messages.log' }),
    ),
    document(
      '/api/messages.fix',
      'The messages of a session or an order, as a session script. The other filters are ignored',
      messageFilter,
      'text/plain',
      async (filter) => ({ body: await scriptOf(venue, filter), file: 'messages.fix' }),
    ),
  ];
}
