import { valueOf } from '../../fix/codec/pairs.js';
import { builtInDictionary } from '../../fix/dictionary/built-in.js';
import { describeValue } from '../../fix/dictionary/names.js';
import { Tag } from '../../fix/tags.js';
import { namesOf } from '../../gateway/exchange/names.js';
import type { LogShape } from '../../venue/control/tool-shapes.js';
import { ExchangeFinder } from '../../venue/settings/session-exchanges.js';
import { auditLog } from '../audit/audit-file.js';
import { Coverage } from '../audit/coverage.js';
import { LogReader } from '../logs/log-reader.js';
import { describePlace } from '../logs/place.js';
import { UNREADABLE, type LoggedMessage } from '../logs/scanner.js';
import { safeText } from '../report/plain-text.js';
import { decodedView } from '../report/transcript-view.js';

const NAME = 'The text';
const MAX_SHOWN = 1000;

function lineOf(place: string): { line: number; place?: string } {
  const line = parseInt(place);
  return place === String(line) ? { line } : { line, place };
}

/** Decodes and audits a log that was pasted into the console. Throws an InputError if it has no message. */
export async function readPastedLog(text: string, exchangeId?: string): Promise<LogShape> {
  const exchange = new ExchangeFinder().of({ exchange: exchangeId });
  const dictionary = builtInDictionary();
  const content = Buffer.from(text);
  const {
    messages: messageCount,
    findingCount,
    findings,
    notes,
  } = await auditLog(NAME, new Coverage(), content, exchange);
  const shown: LoggedMessage[] = [];
  for await (const batch of new LogReader(dictionary, NAME, content).batches())
    for (const item of batch) if (item !== UNREADABLE && shown.length < MAX_SHOWN) shown.push(item);
  const messages = shown.map(({ pairs, place }) => {
    const ends = [Tag.SenderCompID, Tag.TargetCompID].map((tag) =>
      describeValue(dictionary, tag, valueOf(pairs, tag) ?? '?'),
    );
    const clOrdId = describeValue(dictionary, Tag.ClOrdID, valueOf(pairs, Tag.ClOrdID) ?? '');
    return {
      ...lineOf(describePlace(place)),
      route: ends.join(' → '),
      clOrdId,
      ...decodedView(pairs, exchange && namesOf(exchange)),
    };
  });
  return {
    messageCount,
    findingCount,
    messages,
    findings: findings.slice(0, MAX_SHOWN).map(({ place, rule, party, text: what }) => ({
      ...lineOf(place.slice(NAME.length + 1)),
      rule,
      party: safeText(party),
      text: safeText(what),
    })),
    notes: notes.map((note) => safeText(note.text)),
  };
}
