import { NO_FIELDS, FieldList } from '../../fix/codec/field-list.js';
import type { Fields, Message } from '../../fix/codec/message.js';
import { reverseRoute } from '../../fix/codec/route.js';
import { Tag } from '../../fix/tags.js';
import { nameOf, type Instrument, type Strategy } from '../../market/model/instrument.js';
import { SIDES, type Side } from '../../market/model/side.js';
import type { Quote, OrderTerms } from '../../market/model/terms.js';
import type { Client } from '../client.js';
import { NO_SYMBOL } from '../codes.js';
import type { MarketPort } from '../market-port.js';
import { describeStrategy } from '../instrument-as-sent.js';
import type { OrderContext } from '../order-context.js';
import { fixRejection } from '../rejections.js';
import { readParties, readEchoFields } from './echo-fields.js';
import { readIdentity } from './identity.js';
import { readStrategy, readSingle, type ReadInstrument } from './instrument.js';
import { rejectUnsupported } from './unsupported.js';
import { hasValue, readPrice, readQty, required } from './values.js';

export const QUOTE_SIDE_TAGS: Record<Side, { readonly price: number; readonly size: number }> = {
  buy: { price: Tag.BidPx, size: Tag.BidSize },
  sell: { price: Tag.OfferPx, size: Tag.OfferSize },
};

/** A MassQuote may give the size for each entry that has a price and no size. */
const DEFAULT_SIZE_TAGS: Record<Side, number> = { buy: Tag.DefBidSize, sell: Tag.DefOfferSize };

export interface ReadQuote {
  readonly quote: Quote;
  readonly context: OrderContext;
}

/**
 * Reads the fields that all quotes in a message share, and returns a function that reads one quote. Call that function
 * with the message itself for a Quote, or with each entry for a MassQuote. Both steps can throw a Rejection.
 */
export function quoteReader(
  market: MarketPort,
  client: Client,
  message: Message,
): (entry: Fields, underlying?: string) => ReadQuote {
  rejectUnsupported(client, message);
  const echo = readEchoFields(message);
  const { origin, capacity, account, acronym, aiq } = readIdentity(client, echo);
  const { participant } = client;
  const quoteId = required(message.text(Tag.QuoteID), Tag.QuoteID, 'quote');
  const auctionId = message.text(Tag.QuoteReqID);
  const instructions = { aiq, acronym, account, auctionId, quote: true };
  const shared = {
    participant,
    clOrdId: quoteId,
    type: 'limit',
    timeInForce: 'day',
    origin,
    capacity,
    instructions,
  } as const;
  const route = reverseRoute(message);
  const parties = readParties(message) ?? NO_FIELDS;

  return (entry, underlying) => {
    const { instrument, asSent } =
      auctionId === undefined ? readQuoted(entry, underlying) : asInRfr(market.queries.strategyIn(auctionId), entry);
    const entryId = entry.text(Tag.QuoteEntryID);
    const sides = readSides(entry, message).map((side): OrderTerms => ({ ...shared, ...side, instrument }));
    const context = {
      instrument: asSent,
      side: undefined,
      route,
      echo: entryId === undefined ? echo : new FieldList().addAll(echo).set(Tag.SecondaryClOrdID, entryId),
      parties,
    };
    return { quote: { participant, quoteId, instrument, auctionId, sides }, context };
  };
}

function readSides(entry: Fields, message: Fields): { side: Side; qty: number; price: number }[] {
  if (!entry.hasAny([Tag.BidPx, Tag.BidSize, Tag.OfferPx, Tag.OfferSize])) throw fixRejection('emptyQuote');
  return SIDES.flatMap((side) => {
    const tags = QUOTE_SIDE_TAGS[side];
    const takesDefault = hasValue(entry, tags.price) && hasValue(message, DEFAULT_SIZE_TAGS[side]);
    const size = readQty(entry, tags.size) ?? (takesDefault ? readQty(message, DEFAULT_SIZE_TAGS[side]) : undefined);
    if (size === 0 || (size === undefined && !hasValue(entry, tags.price))) return [];
    return [
      {
        side,
        qty: required(size, tags.size, 'price'),
        price: required(readPrice(entry, tags.price), tags.price, 'size'),
      },
    ];
  });
}

function readQuoted(fields: Fields, underlying: string | undefined): ReadInstrument<Instrument> {
  if (fields.group(Tag.NoLegs).length === 0 && fields.text(Tag.SecurityType) !== 'MLEG')
    return readSingle(fields, underlying);
  throw fixRejection('multilegQuote');
}

/** Returns the instrument of a response to an RFR. Any symbol or legs in the response must match the RFR's. */
function asInRfr(strategy: Strategy, fields: Fields): ReadInstrument<Strategy> {
  const symbol = fields.text(Tag.Symbol) ?? NO_SYMBOL;
  if (symbol !== strategy.symbol && symbol !== NO_SYMBOL)
    throw fixRejection('otherSymbolThanRfr', { symbol: strategy.symbol });
  if (fields.group(Tag.NoLegs).length > 0) {
    const legsOf = ({ legs }: Strategy): string =>
      legs
        .map((leg) => nameOf({ ...strategy, legs: [leg] }))
        .sort()
        .join();
    if (legsOf(readStrategy(fields).instrument) !== legsOf(strategy)) throw fixRejection('otherLegsThanRfr');
  }
  return { instrument: strategy, asSent: describeStrategy(strategy) };
}
