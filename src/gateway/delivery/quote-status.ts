import type { MarketEvent, OrderEvent } from '../../market/model/events.js';
import { nameOf } from '../../market/model/instrument.js';
import type { OrderState } from '../../market/model/order.js';
import type { OrderTerms } from '../../market/model/terms.js';
import type { Client } from '../client.js';
import { codedText, QuoteStatus } from '../codes.js';
import { sendQuoteStatus } from '../messages/quote-messages.js';
import type { OrderContext } from '../order-context.js';

const STATUS_AFTER = {
  cancelled: QuoteStatus.Removed,
  expired: QuoteStatus.Expired,
  decremented: QuoteStatus.Accepted,
};

/** Acknowledges a Quote. */
export function reportQuote(
  client: Client,
  { route, instrument }: OrderContext,
  { quote, sides, at }: MarketEvent & { kind: 'quoted' },
): void {
  const isRemoved = sides.length === 0;
  sendQuoteStatus(client, {
    route,
    instrument,
    quoteId: quote.quoteId,
    auctionId: quote.auctionId,
    status: isRemoved ? QuoteStatus.Removed : QuoteStatus.Accepted,
    sides,
    text: isRemoved ? codedText('USER', 'A quote with no size removes the previous quote.') : undefined,
    at,
  });
}

/**
 * Reports that the venue has removed or reduced one side of a quote. If both sides change for the same reason in
 * consecutive events, one report covers both.
 */
export function reportQuoteSide(
  client: Client,
  { route, instrument }: OrderContext,
  event: OrderEvent,
  previous: MarketEvent | undefined,
  next: MarketEvent | undefined,
): void {
  // If the client replaced or cancelled the quote itself, the reply to that request is the only report.
  if (!('reason' in event) || event.reason.code === 'REQUOTE' || event.reason.code === 'USER') return;
  const { order, reason, at } = event;
  const otherSideIn = (other: MarketEvent | undefined): OrderState | undefined =>
    other && 'reason' in other && other.reason === reason && areOneQuote(other.order.terms, order.terms)
      ? other.order
      : undefined;
  if (otherSideIn(previous)) return;
  sendQuoteStatus(client, {
    route,
    instrument,
    quoteId: order.clOrdId,
    auctionId: order.terms.instructions.auctionId,
    status: STATUS_AFTER[event.kind],
    sides: [order, otherSideIn(next)].filter((side) => side !== undefined),
    text: codedText(reason.code, reason.text),
    at,
  });
}

function areOneQuote(a: OrderTerms, b: OrderTerms): boolean {
  const isSameSender = a.participant.login === b.participant.login && a.clOrdId === b.clOrdId;
  return isSameSender && a.instructions.quote === b.instructions.quote && nameOf(a.instrument) === nameOf(b.instrument);
}
