import type { Fields, Message } from '../../fix/codec/message.js';
import { reverseRoute } from '../../fix/codec/route.js';
import { Draft } from '../../fix/dialect/draft.js';
import { MsgType, Tag } from '../../fix/tags.js';
import { rejectionOf, type Rejection, type RejectCode } from '../../market/model/rejection.js';
import type { Quote } from '../../market/model/terms.js';
import type { Client } from '../client.js';
import { QuoteStatus } from '../codes.js';
import { quoteReader } from '../read/quote.js';
import { fixRejection, rejectText } from '../rejections.js';
import type { Handler } from '../request-context.js';
import { termsFor } from './new-order.js';

interface RefusedEntry {
  readonly set: Fields;
  readonly entry: Fields;
  readonly rejection: Rejection;
}

/** QuoteRejectReason and QuoteEntryRejectReason share these values. */
const REJECT_REASONS: Partial<Record<RejectCode, number>> = {
  UNKNOWN_SYMBOL: 1,
  INVALID_INSTRUMENT: 1,
  CLOSED: 2,
  HALTED: 2,
  INVALID_PRICE: 8,
  NOT_AUTHORIZED: 9,
};
const OTHER = 99;

/**
 * Handles a MassQuote. Valid entries are accepted even if other entries are rejected. The acknowledgement is sent
 * first, and then all valid entries take effect at once.
 */
export const massQuote: Handler = (context, client, message) => {
  const { market } = context;
  const quotes: Quote[] = [];
  const refused: RefusedEntry[] = [];
  const whole = rejectionOf(() => {
    if (message.has(Tag.QuoteReqID)) throw fixRejection('massQuoteForRfr');
    const read = quoteReader(market, client, message);
    for (const set of message.group(Tag.NoQuoteSets)) {
      for (const entry of set.group(Tag.NoQuoteEntries)) {
        const rejection = rejectionOf(() => {
          const { quote, context: sidesContext } = read(entry, set.text(Tag.UnderlyingSymbol));
          market.queries.checkQuote(quote);
          for (const terms of quote.sides) termsFor(context, { terms, context: sidesContext });
          quotes.push(quote);
        });
        if (rejection) refused.push({ set, entry, rejection });
      }
    }
    if (quotes.length + refused.length === 0) throw fixRejection('emptyMassQuote');
  });
  acknowledge(client, message, quotes.length > 0, whole ?? refused[0]?.rejection, refused);
  market.execute({ kind: 'massQuote', quotes });
};

function acknowledge(
  client: Client,
  request: Message,
  accepted: boolean,
  first: Rejection | undefined,
  refused: readonly RefusedEntry[],
): void {
  const reasonFor = ({ code }: Rejection): number => REJECT_REASONS[code] ?? OTHER;
  const out = new Draft(MsgType.MassQuoteAcknowledgement, reverseRoute(request))
    .add(Tag.QuoteID, request.text(Tag.QuoteID))
    .add(Tag.QuoteStatus, accepted ? QuoteStatus.Accepted : QuoteStatus.Rejected)
    .add(Tag.QuoteRejectReason, first && !accepted ? reasonFor(first) : undefined)
    .add(Tag.Text, first && rejectText(first, request));
  const sets = new Map<Fields, RefusedEntry[]>(refused.map(({ set }) => [set, []]));
  for (const each of refused) sets.get(each.set)?.push(each);
  if (sets.size > 0) out.add(Tag.NoQuoteSets, sets.size);
  for (const [set, entries] of sets) {
    out
      .add(Tag.QuoteSetID, set.text(Tag.QuoteSetID))
      .add(Tag.TotNoQuoteEntries, entries.length)
      .add(Tag.NoQuoteEntries, entries.length);
    for (const { entry, rejection } of entries)
      out.add(Tag.QuoteEntryID, entry.text(Tag.QuoteEntryID)).add(Tag.QuoteEntryRejectReason, reasonFor(rejection));
  }
  client.send(out);
}
