import { suggest } from '../../common/suggest.js';
import type { OrderState } from './order.js';
import { DOLLAR, formatPrice, Money, type Price } from './price.js';
import { readTable, type Subject } from './rejection.js';

const SENTENCES = {
  UNKNOWN_SYMBOL: {
    unlistedEquity:
      '<instrument> names {name}, which is not a listed equity. {nearest}To list it, add it under "equities" in the settings, or start the venue with --open.',
    malformedSymbol:
      '<instrument> names {name}, which is not a listed equity. {nearest}A symbol has 1 to 32 printable ASCII characters, with no space.',
    malformedUnderlying:
      '<instrument> names {name}, but {symbol} has no listed options. A symbol has 1 to 32 printable ASCII characters, with no space.',
    placeholderSymbol:
      '<instrument> names {name}, which stands for no symbol. The venue knows an instrument by its symbol alone.',
    unlistedUnderlying: '<instrument> names {name}, which is neither a listed equity nor the underlying of a class.',
    unlistedClass:
      '<instrument> names {name}, but {symbol} has no listed options. Add them under "optionClasses" in the settings, or start the venue with --open.',
    unlistedExpiration: '<instrument> names {name}. The listed expirations are {expirations}.',
    unlistedStrike: '<instrument> names {name}. The listed strikes are {strikes}.',
  },
  UNKNOWN_AUCTION: { unknownAuction: '<auctionId> names no running auction. It may have ended.' },
  MISSING_FIELD: {
    missingTerm: '<field> is required on {orders}.',
    missingFillPrice: '<price> is required, since the order has no limit.',
    missingAuctionId: '<auctionId> is required in a quote for a strategy.',
  },
  INVALID_INSTRUMENT: { impossibleExpiration: '<instrument> names the expiration {expiration}, which is not a date.' },
  INVALID_QTY: {
    qtyOutOfRange: '<field> must be a whole number from {least} to {most}.',
    tooManySlices: '<maxFloor> would cut the order into more than {most} slices.',
    emptyResponse: 'A response needs a bid or an offer, with a size above zero.',
    unequalSides: '<qty> must be the same on both sides.',
    fillQtyOutOfRange: '<qty> must be from {least} to {most}.',
    overfill: '<qty> would overfill order {clOrdId}. It can be {most} at most.',
  },
  INVALID_PRICE: {
    priceNotPositive: '<field> must be above zero.',
    priceTooHigh: '<field> must be within {limit}.',
    priceOffTick: '<field> is {price}, which is not a multiple of the tick, {tick}.',
    badPegOffset: '<pegOffset> must be whole cents, within {limit}.',
    crossedQuote: '<price> must be below the offer.',
    fillWorseThanGuarantee: '<price> is worse than the guaranteed {price}.',
    fillBeyondLimit: "<price> is beyond the order's limit of {limit}.",
    fillPriceBarred: '<price> cannot be {price} now.{limits}',
    crossedBands: 'The lower band must be below the upper band.',
    bandOffTick: 'The band {price} is not a multiple of the tick.',
  },
  INVALID_LEGS: {
    wrongLegCount: '<legs> must number 2 to {most}, not {count}.',
    mixedUnderlyings: '<legs> holds {name}. Every leg must be of one underlying, {symbol}.',
    repeatedLeg: '<legs> holds {name} twice. Every leg must differ.',
    floorTradeWithoutLegs: '<legs> is required: only a multileg order trades in open outcry.',
  },
  INVALID_RATIO: {
    ratioOutOfRange: '<ratio> of {name} must be a whole number from 1 to {most}.',
    ratioTooHigh: '<ratio> makes the legs {ratios}. Option ratios must be from 1:3 to 3:1.',
    ratiosNotInLowestTerms:
      '<ratio> makes the legs {ratios}. Put them in lowest terms: divide by {factor}, and multiply the quantity by it.',
    tooLittleStock:
      '<ratio> makes the legs {ratios}. The smallest option leg may have at most 8 contracts for each 100 shares.',
    tooMuchStock:
      '<ratio> of the stock leg is {shares}. The option legs can hedge {most} shares at most, 100 for each contract.',
  },
  INVALID_EXPIRY: { expiryPassed: '<expireAt> has passed, by market time.' },
  UNSUPPORTED: {
    misplacedTerm: '<field> belongs only on {orders}.',
    onlyForEquities: '<field> asks for a peg or a cross, which only equities have.',
    displayedMidpoint: '<maxFloor> cannot be used for a midpoint peg, which is always hidden.',
    typeForCross: '<type> must be market or limit for a cross.',
    postOnlyForCross: '<postOnly> cannot be post-only for a cross.',
    maxFloorForCross: '<maxFloor> cannot be used for a cross.',
    typeForMultileg: '<type> must be market or limit for a multileg order.',
    notForMultileg: '<field> cannot be used for a multileg order.',
    typeForSweep: '<type> must be limit for an intermarket sweep order.',
    postOnlyCannotRest: '<postOnly> is post-only, which needs a limit price and an order that can rest.',
    typeForResponse: '<type> must be limit in a response.',
    timeInForceForResponse: '<timeInForce> must be Day or IOC in a response, which lasts as long as the auction.',
    minQtyForResponse: '<minQty> cannot be used in a response.',
    typeForFloorTrade: '<type> must be limit, with a price, for a floor trade.',
    onlyForOrders: 'This works only on an order, not on a quote or an auction response.',
  },
  NOT_AUTHORIZED: {
    mayNotQuote: 'Only a Market-Maker appointed in {symbol} may quote it.',
    mayNotRespond:
      'Only a Market-Maker appointed in {symbol}, or the agent for an order at the top of the book in one of the series, may respond.',
  },
  MISMATCH: {
    otherInstrument: '<instrument> must name the instrument of the order.',
    otherLegs: '<legs> must hold the legs as the order wrote them.',
    changedTerm: '<field> must be that of the order.',
    otherLegsThanAuction: '<legs> must hold the legs of the auction.',
    sameSides: '<side> must buy on one side and sell on the other.',
    seriesForUnderlying: 'A series cannot be named here. Name its underlying, {symbol}.',
    controlsForOption: 'Price bands and the short sale price test are only for equities.',
    fillWhileSuspended: 'The order is suspended. Resume it first.',
    noLateFill: 'A late fill needs an order that was cancelled or expired before it was filled.',
    cannotReinstate: 'Order {clOrdId} cannot be reinstated, because {obstacle}.',
    correctionOfNetPrice: 'A multileg trade is corrected by the prices of its legs. Send "legs" instead of "price".',
    correctionOfOtherLeg: '{name} is not a leg of this trade.',
    correctionOfLeggedQty: 'The quantity of a trade with the leg books cannot be corrected. Bust it instead.',
    correctionBelowCent: 'An option trades in whole cents, not at {price}.',
  },
  TOO_LATE: {
    tooLateToCancel: 'The order is {state}.',
    tooLateToReplace: 'The order is {state}.',
    orderNotOpen: 'The order is not open.',
    tooLateForOpen:
      '<timeInForce> asks for the opening cross, but {symbol} is already trading. Send it while the market is closed or the symbol is halted.',
  },
  PENDING: {
    cancelWaitsForAuction: 'A cancel already waits for the auction to end.',
    replaceWaitsForAuction: 'A replace already waits for the auction to end.',
    orderInAuction: 'The order is in an auction. Wait for the auction to end.',
  },
  FIRM_RESPONSE: { responseIsFirm: 'A response may be modified but not withdrawn. It expires when the auction ends.' },
  CLOSED: { closed: 'The market is closed. It takes only cancels and orders for the open.' },
  HALTED: { halted: '{symbol} is halted. It takes only cancels and orders for the open.' },
  NO_QUOTE: { noPegPrice: '{symbol} has no quote for the order to peg to.' },
  CROSSED_MARKET: { crossedMidpoint: 'The market in {symbol} is crossed, so it has no midpoint.' },
  NO_LEG_PRICES: {
    noLegPrices: "<price> cannot be split into leg prices within each leg's market.{limits}",
    noLegPricesForFloorTrade:
      "<price> cannot be split into leg prices within each leg's market, with each side bettering the Customers in one option leg.{limits}",
  },
  NO_CHANGE: {
    alreadyOpen: 'The market is already open.',
    alreadyClosed: 'The market is already closed.',
    alreadyHalted: '{symbol} is already halted.',
    notHalted: '{symbol} is not halted.',
    alreadyHeld: 'The order is already {hold}.',
    notHeld: 'The order is neither suspended nor stopped.',
    emptyCorrection: 'The trade already stands so. Send another "price", "legs" or "qty".',
  },
  VENUE_LIMIT: {
    tooManyOpenOrders:
      'The venue holds its limit of {most} open orders. Cancel some, or raise maxOpenOrders in its settings.',
    tooManyInstruments: 'The venue has listed {most} instruments, and can list no more.',
    tooManyBlockedMpids: 'The venue holds its limit of {most} blocked MPIDs. Unblock one first.',
  },
  LIMIT: {
    overQtyLimit: "<qty> is over the session's limit of {most} for one order.",
    overOrderNotional: "The order is worth {notional}, over the session's limit of {limit}.",
    overOpenNotional:
      "With this order, the open orders would be worth {notional}, over the session's limit of {limit}.",
  },
  KILL_SWITCH: {
    killSwitch: "The session's kill switch is on. Only cancels are taken.",
    blockedMpid: 'MPID {mpid} is blocked. Only cancels are taken.',
  },
  MMTP: {
    mmtpNotAppointed: '<mmtp> is only for a Market-Maker appointed in {symbol}.',
    mmtpNotIoc: '<timeInForce> must be IOC, or absent, on an MMTP order.',
    mmtpWithAiq: '<mmtp> cannot be combined with an AIQ modifier.',
  },
} as const;

const ORDERS = {
  limit: 'a limit or stop-limit order',
  stop: 'a stop or stop-limit order',
  gtd: 'a GTD order',
  ioc: 'an IOC order',
};
const OBSTACLES = {
  cancelled: 'it has been cancelled',
  expired: 'it has expired',
  quote: 'it is a quote or an auction response',
  auction: 'it is in an auction',
  cross: 'its cross is over',
  immediate: 'a market, IOC or FOK order cannot rest',
};
export type OrderKind = keyof typeof ORDERS;
export type Obstacle = keyof typeof OBSTACLES;

/** The rules that limit a book's prices now. `bid` is the national best bid, if the short sale price test applies. */
export interface PriceLimits {
  readonly bands?: { readonly lower: Price; readonly upper: Price };
  readonly bid?: Price;
}

/** A sentence for each limit, each with a space before it. */
export function limitsText({ bands, bid }: PriceLimits): string {
  const text = bands ? ` The price bands are ${formatPrice(bands.lower)} and ${formatPrice(bands.upper)}.` : '';
  return bid === undefined ? text : `${text} ${priceTestText(bid)}`;
}

export function priceTestText(bid: Price): string {
  return `The short sale price test is on, so a short sale must be priced above the national best bid, ${formatPrice(bid)}.`;
}

function brief(values: readonly string[]): string {
  return values.length > 10 ? `${values.slice(0, 10).join(', ')} and ${values.length - 10} more` : values.join(', ');
}

const FORMATS = {
  price: formatPrice,
  tick: formatPrice,
  limit: formatPrice,
  limits: limitsText,
  expirations: brief,
  strikes: (strikes: readonly Price[]) => brief(strikes.map(formatPrice)),
  ratios: (ratios: readonly number[]) => ratios.join(':'),
  orders: (kind: OrderKind) => ORDERS[kind],
  obstacle: (obstacle: Obstacle) => OBSTACLES[obstacle],
  state: (state: 'filled' | OrderState['ending']) => (state ? `already ${state}` : 'not open'),
  // A long symbol is cut, because the time to find the nearest one grows with its length.
  nearest: ({ symbol, listed }: { symbol: string; listed: readonly string[] }) =>
    listed.length > 0 ? `${suggest(symbol.slice(0, 32), listed)} ` : '',
  notional: (value: bigint) => {
    const dollars = new Money(String(value)).div(DOLLAR);
    return dollars.toFixed(Math.max(2, dollars.decimalPlaces()));
  },
};

/** The market's reasons to refuse a request. `marketRejection(id, params)` makes the Rejection to throw. */
export const { kinds: MARKET_REJECTIONS, make: marketRejection } = readTable(
  SENTENCES,
  FORMATS,
  (name) => name as Subject,
);
