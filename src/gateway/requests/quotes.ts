import type { Fields, Message } from '../../fix/codec/message.js';
import { reverseRoute } from '../../fix/codec/route.js';
import type { Wording } from '../../fix/dictionary/wording.js';
import { Tag } from '../../fix/tags.js';
import { withdrawal } from '../../market/engine/auction/responses.js';
import type { OrderState, Reason } from '../../market/model/order.js';
import { rejectionOf } from '../../market/model/rejection.js';
import type { Client } from '../client.js';
import { codedText, QuoteStatus } from '../codes.js';
import { copyInstrument } from '../instrument-as-sent.js';
import { sendQuoteStatus } from '../messages/quote-messages.js';
import { quoteReader } from '../read/quote.js';
import { asFarAsNamed, everything, oneSecurityType, oneUnderlying, type Scope } from '../read/scope.js';
import { rejectUnsupported } from '../read/unsupported.js';
import { readCode, required } from '../read/values.js';
import { fixRejection, rejectText } from '../rejections.js';
import type { RequestContext, Handler } from '../request-context.js';
import { termsFor } from './new-order.js';

const PULLED: Reason = { code: 'USER', text: 'Removed on request.' };
const CANCEL_ALL = 4;
/** Maps QuoteCancelType(298) to the filter for the quotes to cancel. */
const SCOPES = new Map<string, (fields: Fields) => Scope>([
  ['1', asFarAsNamed],
  ['2', oneSecurityType],
  ['3', oneUnderlying],
  ['4', () => everything],
]);

export const quote: Handler = (context, client, message) => {
  const { market, orderContexts } = context;
  const rejection = rejectionOf(() => {
    const read = quoteReader(market, client, message)(message);
    orderContexts.expect(read.quote, read.context);
    for (const terms of read.quote.sides) termsFor(context, { terms, context: read.context });
    market.execute({ kind: 'quote', quote: read.quote });
  });
  if (rejection) answer(context, client, message, message, QuoteStatus.Rejected, rejectText(rejection, message));
};

/**
 * Handles a QuoteCancel. Each entry gets its own reply, but "cancel all quotes" gets a single reply. Any other request
 * without entries cancels the quote identified by QuoteID(117).
 */
export const cancelQuotes: Handler = (context, client, message) => {
  const entries = message.group(Tag.NoQuoteEntries);
  const all = message.count(Tag.QuoteCancelType) === CANCEL_ALL;
  const byQuoteId: Scope = ({ clOrdId }) => clOrdId === message.text(Tag.QuoteID);
  const unsupported = rejectionOf(() => rejectUnsupported(client, message));
  for (const entry of all || entries.length === 0 ? [message] : entries) {
    const rejection =
      unsupported ??
      rejectionOf(() => {
        if (message.has(Tag.QuoteReqID)) throw withdrawal();
        const scopeOf = required(readCode(message, Tag.QuoteCancelType, SCOPES), Tag.QuoteCancelType, 'request');
        pull(context, client, message, entry, all || entry !== message ? scopeOf(entry) : byQuoteId, all);
      });
    if (rejection) answer(context, client, message, entry, QuoteStatus.Rejected, rejectText(rejection, message));
  }
};

/** Cancels the quotes in scope. Auction responses cannot be cancelled, so one in scope then causes a Rejection. */
function pull(
  context: RequestContext,
  client: Client,
  message: Message,
  entry: Fields,
  inScope: Scope,
  all: boolean,
): void {
  const { market } = context;
  const sides = market.queries
    .openOrders(client.participant.login)
    .filter(({ terms }) => terms.instructions.quote && inScope(terms));
  const isResponse = ({ terms }: OrderState): boolean => terms.instructions.auctionId !== undefined;
  const orderIds = sides.filter((side) => !isResponse(side)).map(({ id }) => id);
  if (orderIds.length > 0 || (all && sides.length === 0 && client.participant.marketMaker)) {
    answer(context, client, message, entry, QuoteStatus.Removed, codedText(PULLED.code, PULLED.text));
    market.execute({ kind: 'massCancel', orderIds, reason: PULLED });
  } else if (sides.length === 0) throw fixRejection('unknownQuote');
  if (sides.some(isResponse)) throw withdrawal();
}

function answer(
  { market }: RequestContext,
  client: Client,
  request: Message,
  about: Fields,
  status: number,
  text: string | Wording,
): void {
  sendQuoteStatus(client, {
    route: reverseRoute(request),
    quoteId: request.text(Tag.QuoteID),
    auctionId: request.text(Tag.QuoteReqID),
    instrument: copyInstrument(about),
    status,
    text,
    at: market.now,
  });
}
