import { quoted } from '../fix/codec/bytes.js';
import type { Message } from '../fix/codec/message.js';
import type { FieldNames, Wording } from '../fix/dictionary/wording.js';
import { MsgType, Tag } from '../fix/tags.js';
import { readTable, type Rejection, type Subject } from '../market/model/rejection.js';
import { codedText } from './codes.js';
import { CustomTag } from './custom-fields.js';
import type { ClientFault } from './request-gate.js';

const SENTENCES = {
  UNKNOWN_ORDER: {
    unknownOrder: '<field> {value} names no order of this session.',
    staleClOrdId: "<OrigClOrdID> must be the order's last accepted ClOrdID, {value}.",
  },
  UNKNOWN_SYMBOL: { notOnExchange: '<Symbol> names {name}, but {exchange} lists only {kinds}.' },
  UNKNOWN_AUCTION: { noAuction: 'No auction is running in {name}.' },
  UNKNOWN_QUOTE: { unknownQuote: 'This session has no such quote in the market.' },
  DUPLICATE: {
    duplicateClOrdId: '<ClOrdID> {value} has been used. Send a new one.',
    sidesShareClOrdId: '<ClOrdID> must differ between the sides.',
    duplicateSubscription: '<MDReqID> is in use. Send a new one.',
    repeatedInstrument: '<NoRelatedSym> names an instrument twice. Name it once.',
  },
  MISSING_FIELD: {
    missingField: '<field> is required {need}.',
    missingExpiration: '<field> is required for an option, as YYYYMMDD.',
    missingPeg: '<ExecInst> must name one peg on a pegged order: M (midpoint), R (primary) or P (market).',
    missingPositionEffect: '<field> is required on an option by this session. Send O to open or C to close.',
    missingLocate:
      '<LocateReqd> is required on a short sale by this session. Send N, to say that the shares have been located.',
    missingSide: '<NoSides> must be 2: a floor trade has a buyer and a seller.',
    emptyQuote: '<BidPx> or <OfferPx> is required, with its size.',
    emptyMassQuote: '<NoQuoteEntries> must hold at least one entry.',
    multilegQuote:
      '<QuoteReqID> is required for a multileg instrument, which can be quoted only in response to an RFR.',
    missingInstrument: '<NoRelatedSym> needs an instrument.',
  },
  INVALID_INSTRUMENT: {
    securityTypeForMultileg: '<SecurityType> must be MLEG, or absent, for a multileg order.',
    malformedCfiCode: '<field> is {value}. It must start with ES, OC or OP.',
    malformedMonthYear: '<field> is {value}. It must be YYYYMM or YYYYMMDD.',
    malformedMaturityDate: '<field> is {value}. It must be a date as YYYYMMDD.',
    contradictoryInstrument: "<field> contradicts the instrument's other fields.",
  },
  INVALID_QTY: { malformedQty: '<field> is {value}. It must be a whole number.' },
  INVALID_RATIO: { malformedRatio: '<field> is {value}. It must be a whole number.' },
  INVALID_PRICE: {
    malformedPrice: '<field> is {value}, which is not a decimal number.',
    priceTooFine: '<field> is {value}, which is finer than $0.0001.',
  },
  INVALID_EXPIRY: {
    malformedExpireDate: '<field> is {value}. It must be a date as YYYYMMDD.',
    malformedExpireTime: '<ExpireTime> is {value}. It must be a UTC time as YYYYMMDD-HH:MM:SS.',
    twoExpiries: '<ExpireDate> cannot be sent with <ExpireTime>. Send one.',
  },
  UNSUPPORTED: {
    unsupportedValue: '<field> is {value}. The venue takes {choices}.',
    unsupportedInstruction: '<field> is {value}, which the venue does not support. {harmless}',
    notEmulated: 'The venue does not emulate {why}.',
    valueNotEmulated: '<field> is {value}. The venue does not emulate {why}.',
    unsupportedExecInst:
      '<ExecInst> holds {value}. The venue supports 6 (post-only), J (stay in a halt), K (cancel in a halt), f (intermarket sweep), and the pegs M, R and P.',
    malformedRestrictions: '<OrderRestrictions> is {value}. The venue takes 1 to 9 and A, with spaces between them.',
    twoHaltInstructions: '<ExecInst> holds both J and K. Send one of them.',
    twoPegs: '<ExecInst> must name one peg on a pegged order: M (midpoint), R (primary) or P (market).',
    twoDisplaySizes: '<MaxFloor> differs from <DisplayQty>. Send one of them.',
    typeForPeg: '<field> asks for a peg, which needs <OrdType> P.',
    timeInForceForClose: '<TimeInForce> must be 0, or absent, on an order for the close.',
    wrongLegQty: '<field> is {value}. It must be <OrderQty> times <LegRatioQty>, which is {implied}.',
    unsupportedMessage: 'The venue does not support {name}, <MsgType> {msgType}.',
    unknownSubscriptionType: '<SubscriptionRequestType> must be 0, 1 or 2.',
    massQuoteForRfr: '<QuoteReqID> belongs on a Quote: a MassQuote cannot answer an RFR.',
    unsupportedDepth: '<MarketDepth> must be 0 or more.',
    unaggregatedBook: '<AggregatedBook> must be Y: size is given by price.',
    unsupportedEntryType: '<MDEntryType> must be 0, 1 or 2: bid, offer or trade.',
    unsupportedDefinitionRequest: '<SecurityRequestType> must be 0 or 1. For a list, send a SecurityListRequest.',
    snapshotOnly: '<SubscriptionRequestType> must be 0, or absent. The venue sends no updates to reference data.',
    unknownTradingSession: '<TradingSessionID> must be {session}, or absent.',
  },
  EXCHANGE_RULE: {
    exchangeRule: '{why}.',
    exchangeValue: '<field> is {value}. {why}.',
    repeatedValue: '<field> is {value} in two entries. Give each entry its own.',
    unlistedValue: '<field> is {value}. The exchange takes {choices}.',
  },
  NOT_AUTHORIZED: {
    requestFromDropCopy: 'A drop copy session cannot send requests.',
    othersMpid: 'MPID {mpid} belongs to another member.',
    notFloorSession: 'Only a session with "floor: true" may report a floor trade.',
  },
  MISMATCH: {
    wrongOrderId: '<OrderID> must be {orderId}, the OrderID of the order that <OrigClOrdID> identifies.',
    wrongSymbol: '<Symbol> must name the instrument of the order.',
    singleReplaceOfMultileg: '<MsgType> must be AC to replace a multileg order.',
    multilegReplaceOfSingle: '<MsgType> must be G to replace a single order.',
    otherSymbolThanRfr: '<Symbol> must be {symbol}, as in the RFR.',
    otherLegsThanRfr: "<NoLegs> must hold the RFR's legs, with their sides and ratios, or be left out.",
    unknownSubscription: '<MDReqID> names no subscription.',
  },
  TOO_LATE: {
    balanceBeingCancelled: 'The balance of the order is being cancelled.',
    endedInAuction: 'Nothing was left of the order when its auction ended.',
  },
  PENDING: {
    pendingCancel: 'The order already has a pending cancel or replace.',
    pendingReplace: 'The order already has a pending cancel or replace.',
  },
  ON_DEMAND: {
    rejectFault: '{fault}',
    unprocessedFault: 'A test fault rejected this message. It was not processed.',
  },
  VENUE_LIMIT: {
    shortOfMemory:
      'The open orders fill the memory that the venue has for them. Cancel some, or send orders with fewer and shorter fields.',
  },
  THROTTLED: {
    throttled: 'Too many messages. This message was not processed.',
    tooManyBookSubscriptions: 'A session may subscribe to at most {most} instruments.',
    tooManySubscriptionsToBook: 'A session may subscribe to one instrument at most {most} times.',
    tooManyStatusSubscriptions: 'A session may subscribe to at most {most} statuses.',
  },
  AIQ: {
    missingAiqModifier: '<AIQModifier> is required with an AIQ level or group.',
    unknownAiqModifier:
      '<AIQModifier> is {value}. Send CN, CO, DC, CB or CS; or N, O, D, B or S, then F or M, then an optional group character.',
    unknownAiqLevel: '<AIQLevel> is {value}. Send MPID, MEMBER or GROUP.',
    contradictoryAiqLevel: '<AIQLevel> contradicts {value}, which names level {level}.',
    aiqGroupWithoutLevel: '<AIQGroupID> needs <AIQLevel>=GROUP.',
    malformedAiqGroup: '<AIQGroupID> must be two characters at level GROUP.',
  },
  MMTP: { unknownAcronym: '<MMAcronym> is {value}. {acronyms}' },
} as const;

/** The places where a field may be required. */
const NEEDS = {
  order: 'on an order',
  quote: 'on a quote',
  request: 'on this request',
  leg: 'in every leg',
  option: 'for an option',
  optionLeg: 'for an option, as OC... or OP...',
  instrument: 'to name the instrument',
  underlying: 'to name the underlying',
  type: 'to name the type',
  price: 'with its price',
  size: 'with its size',
};
export type Need = keyof typeof NEEDS;

const FORMATS = {
  value: (value: string) => quoted(value),
  need: (need: Need) => NEEDS[need],
  choices: (choices: readonly string[]) => choices.join(', '),
  harmless: (values: readonly string[]) =>
    values.length > 0 ? `Send ${values.join(' or ')}, or leave it out.` : 'Leave it out.',
  acronyms: (acronyms: readonly string[]) =>
    acronyms.length > 0 ? `This session's acronyms are ${acronyms.join(', ')}.` : 'This session has no acronyms.',
  fault: ({ text }: ClientFault) => text ?? 'A test fault rejected this request.',
};

const TAGS = { ...Tag, ...CustomTag };
const tagNamed = (name: string): number => TAGS[name as keyof typeof TAGS];

/** The gateway's reasons to refuse a request. `fixRejection(id, params)` makes the Rejection to throw. */
export const { kinds: GATEWAY_REJECTIONS, make: fixRejection } = readTable(SENTENCES, FORMATS, tagNamed);

/** The OrdRejReason or CxlRejReason that a tester chose for a `reject` fault. */
export function chosenReason({ params }: Rejection): number | undefined {
  return (params.fault as ClientFault | undefined)?.reason;
}

/** The Text that a tester chose for a `reject` fault. */
export function chosenText({ params }: Rejection): string | undefined {
  return (params.fault as ClientFault | undefined)?.text;
}

const SUBJECT_TAGS: Record<Subject, number> = {
  instrument: Tag.Symbol,
  legs: Tag.NoLegs,
  ratio: Tag.LegRatioQty,
  side: Tag.Side,
  type: Tag.OrdType,
  qty: Tag.OrderQty,
  price: Tag.Price,
  stopPrice: Tag.StopPx,
  timeInForce: Tag.TimeInForce,
  expireAt: Tag.ExpireTime,
  minQty: Tag.MinQty,
  maxFloor: Tag.MaxFloor,
  postOnly: Tag.ExecInst,
  pegOffset: Tag.PegOffsetValue,
  mmtp: CustomTag.MMTP,
  auctionId: CustomTag.AuctionID,
};

/** Builds Text(58) for a reject from the reject code, the field at fault and the sentence. */
export function rejectText(rejection: Rejection, request?: Message): Wording {
  const sentence = sentenceOf(rejection, request);
  return (names) => codedText(rejection.code, sentence(names));
}

export function sentenceOf(rejection: Rejection, request?: Message): Wording {
  const field = tagAtFault(rejection, request);
  return (names) => {
    if (field === undefined) return rejection.words(labelIn(names));
    // A field that stands in for a date, as MaturityDay does in FIX 4.2, is not written as YYYYMMDD.
    const isDay = rejection.id === 'missingExpiration' && names.standIn(field) !== field;
    const said = isDay ? fixRejection('missingField', { field, need: 'option' }) : rejection;
    return `${names.label(field)} ${said.words(labelIn(names))}`;
  };
}

function labelIn(names: FieldNames): (name: string) => string {
  return (name) => names.label(tagNamed(name));
}

/** The venue's tag for the field of `request` that a rejection blames, if it blames one. */
export function tagAtFault({ subject, side }: Rejection, request?: Message): number | undefined {
  if (typeof subject !== 'string') return subject;
  if (side && subject === 'price') return side === 'buy' ? Tag.BidPx : Tag.OfferPx;
  if (side && subject === 'qty') return side === 'buy' ? Tag.BidSize : Tag.OfferSize;
  if (subject === 'auctionId' && request?.msgType === MsgType.Quote) return Tag.QuoteReqID;
  if (subject === 'expireAt' && request?.has(Tag.ExpireDate)) return Tag.ExpireDate;
  if (subject === 'instrument' && request?.group(Tag.NoLegs).length) return Tag.NoLegs;
  return SUBJECT_TAGS[subject];
}
