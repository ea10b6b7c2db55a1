import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { messageFilter, pairsOf, wantedBy } from '../control/message-routes.js';
import { HttpError } from '../control/route.js';
import { builtInDictionary } from '../fix/dictionary/built-in.js';
import { maskSecrets } from '../fix/pairs.js';
import { logLine } from '../venue/message-log.js';
import type { Wanted } from '../venue/traffic.js';
import type { Venue } from '../venue/venue.js';
import { endpoint, type Document, type Endpoint } from './endpoint.js';

const MESSAGES_A_SLICE = 1000;
const MOST_IN_A_SCRIPT = 5000;

/** Oldest first, in slices, and no faster than the reader takes them. */
async function* logOf({ traffic }: Venue, wanted: Wanted): AsyncGenerator<Buffer> {
  for (let first = traffic.firstId, { lastId } = traffic; first <= lastId; first += MESSAGES_A_SLICE) {
    if (first < traffic.firstId) throw new Error('Newer messages have pushed out the rest of the log');
    const found = traffic.find(wanted, first, Math.min(lastId, first + MESSAGES_A_SLICE - 1), Infinity).reverse();
    yield Buffer.from(found.map(({ bytes, at }) => logLine(builtInDictionary(), bytes, at)).join(''), 'latin1');
    await setImmediate();
  }
}

async function scriptOf({ traffic, market }: Venue, wanted: Wanted): Promise<string> {
  const { scriptFromLog } = await import('../logs/to-script.js');
  const found = traffic.find(wanted, 1, Infinity, MOST_IN_A_SCRIPT + 1).reverse();
  if (found.length === 0) throw new HttpError(409, 'No message fits the filter.');
  if (found.length > MOST_IN_A_SCRIPT)
    throw new HttpError(
      409,
      `Over ${MOST_IN_A_SCRIPT} messages fit the filter. Narrow it, or download the log for "fixvenue decode --script".`,
    );
  return scriptFromLog(
    found.map((passage) => maskSecrets(pairsOf(passage))),
    market.records.house.mode,
  );
}

export function downloads(venue: Venue): Endpoint[] {
  const shared = { method: 'GET', input: messageFilter, produces: 'text/plain' } as const;
  return [
    endpoint(
      { ...shared, path: '/api/messages.log', summary: "The messages that fit a filter, in QuickFIX's log format" },
      (filter): Document => ({ body: Readable.from(logOf(venue, wantedBy(filter))), file: 'messages.log' }),
    ),
    endpoint(
      { ...shared, path: '/api/messages.fix', summary: 'The messages that fit a filter, as a session script' },
      async (filter): Promise<Document> => ({ body: await scriptOf(venue, wantedBy(filter)), file: 'messages.fix' }),
    ),
  ];
}
