import type { Basis } from '../../model/events.js';
import { byArrival, type Order, type Reason } from '../../model/order.js';
import type { Price } from '../../model/price.js';
import { limitsText } from '../../model/rejections.js';
import { opposite, prefers, reaches, type Side } from '../../model/side.js';
import { collarFor, type Collar } from '../book/collar.js';
import { limitsOf } from '../book/price-check.js';
import type { Market } from '../market.js';
import { matchOrder, restOrCancel } from '../lifecycle/time-in-force.js';
import { isPrevented, prevent } from '../prevention/prevention.js';
import { legSide, type ComplexBook } from './complex-book.js';
import { tradeComplexOrders, type ComplexPrice } from './complex-trade.js';
import { legsGoFirst } from './customer-priority.js';
import { leadersAt, leadersToLeg } from './leaders.js';
import { bestNetPrice, legPrices } from './leg-prices.js';
import { legOffer, takeLegOffer, type ComplexOrder, type LegOffer } from './legging.js';

const NO_LEG_PRICES =
  "Did not trade with a resting multileg order: its net price cannot be split into leg prices within each leg's market, with each order bettering the Customers in one option leg.";
const LEGGING: Basis = { rule: 'legging' };
const COMPLEX_BOOK: Basis = { rule: 'complexBook' };

/** Pairs an order with its book. A market order's stock leg is bound by the equity collar, calculated now. */
export function complexOrderOf(book: ComplexBook, order: Order): ComplexOrder {
  const { stockLeg } = book;
  const collar: Collar | undefined =
    stockLeg && order.limit === undefined ? collarFor(stockLeg.book, legSide(stockLeg, order.side)) : undefined;
  return { book, order, collar };
}

/** Returns the collar's cancel reason if only the collar keeps the order from trading with the leg books. */
function stoppedByCollar({ book, order, collar }: ComplexOrder): Reason | undefined {
  return collar && legOffer({ book, order }) ? collar.reason : undefined;
}

/** Trades a complex order outside an auction, best net price first, and then rests or cancels its balance. */
export function executeComplexOrder(market: Market, complexOrder: ComplexOrder): void {
  const { book, order } = complexOrder;
  matchComplexOrder(market, complexOrder, () => true);
  const passedOver = order.isOpen && order.requiredQty === 0 ? book.contra(order.side).top : undefined;
  if (passedOver && reaches(order.side, order.limit, passedOver.limit ?? 0)) {
    const isShort = book.isTested(order) || book.isTested(passedOver);
    market.ledger.note(order, NO_LEG_PRICES + limitsText(limitsOf(book.stockLeg?.book, isShort)));
  }
  restOrCancel(market, order, stoppedByCollar(complexOrder));
}

/** Trades a multileg order with the leg books and the complex book, for as long as the best price is good enough. */
export function matchComplexOrder(
  market: Market,
  complexOrder: ComplexOrder,
  isGoodEnough: (price: Price) => boolean,
): void {
  const { book, order } = complexOrder;
  matchOrder(market, order, () => {
    while (order.isOpen) {
      const offer = legOffer(complexOrder);
      const contra = bestContra(book, order.side, offer?.price ?? order.limit, book.isTested(order));
      const fromLegs = offer && beats(complexOrder, offer, contra?.price) ? offer : undefined;
      const next = fromLegs ?? contra;
      if (!next || !isGoodEnough(next.price) || !market.work.allows()) return;
      if (fromLegs) takeLegOffer(market, complexOrder, fromLegs, LEGGING);
      else if (contra) meet(market, book, order, contra.order, contra);
    }
  });
}

/** The best price in the complex book at which an order on `side` can trade now. */
export function bestRestingPrice(book: ComplexBook, side: Side, isShort: boolean): Price | undefined {
  return bestContra(book, side, undefined, isShort)?.price;
}

/** A trade that a resting complex order can make, now that the leg markets have changed. */
interface RestingTrade {
  /** The resting order whose arrival time decides the step's turn. */
  readonly order: Order;
  readonly take: () => void;
}

export function nextRestingTrade(market: Market, book: ComplexBook): RestingTrade | undefined {
  const asTaker = (order: Order, trade: () => void) => (): void =>
    matchOrder(market, order, () => {
      if (market.work.allows()) trade();
    });
  const crossed = crossedPair(book);
  const offers = [book.bids, book.asks].flatMap((ladder) => {
    for (const order of leadersToLeg(book, ladder)) {
      const offer = legOffer({ book, order });
      if (offer) return { order, offer };
    }
    return [];
  });
  for (const { order, offer } of offers.sort((a, b) => byArrival(a.order, b.order))) {
    const complexOrder = { book, order };
    if (beats(complexOrder, offer, crossed?.price)) {
      return { order, take: asTaker(order, () => takeLegOffer(market, complexOrder, offer, LEGGING)) };
    }
  }
  if (!crossed) return undefined;
  return {
    order: crossed.order,
    take: asTaker(crossed.later, () => meet(market, book, crossed.later, crossed.order, crossed)),
  };
}

/** Whether the leg books' offer has priority over a complex order at `price`. */
function beats({ book, order }: ComplexOrder, offer: LegOffer, price: Price | undefined): boolean {
  if (price === undefined || prefers(order.side, offer.price, price)) return true;
  return offer.price === price && legsGoFirst(book, order.side);
}

interface Contra extends ComplexPrice {
  readonly order: Order;
}

/**
 * The resting complex order that gives an order its best price. A net price that has no valid leg prices is skipped.
 */
function bestContra(book: ComplexBook, side: Side, limit: Price | undefined, isShort: boolean): Contra | undefined {
  let best: Contra | undefined;
  const isWanted = (price: Price): boolean => (best ? prefers(side, price, best.price) : reaches(side, limit, price));
  for (const level of book.contra(side)) {
    if (!isWanted(level.price)) break;
    for (const order of leadersAt(book, level)) {
      const contra = asContra(book, order, isShort || book.isTested(order));
      if (!contra || !isWanted(contra.price)) continue;
      // The price test can move an order's edge inwards, and an order behind it may then have a better price.
      if (contra.price === level.price || isShort || !book.isTested(order)) return contra;
      best = contra;
    }
  }
  return best;
}

/**
 * A resting order trades at its limit. A complex-only order can rest through the legs' markets, where no leg prices
 * exist, and it then trades at their edge.
 */
function asContra(book: ComplexBook, order: Order, isShort: boolean): Contra | undefined {
  const at = (price: Price): Contra | undefined => {
    const prices = legPrices(book, price, isShort);
    return prices && { order, price, legPrices: prices };
  };
  const { side, limit = 0 } = order;
  const atLimit = at(limit);
  if (atLimit ?? !order.isComplexOnly) return atLimit;
  const edge = bestNetPrice(book, opposite(side), isShort);
  return edge !== undefined && prefers(side, edge, limit) ? at(edge) : undefined;
}

/**
 * Finds two resting complex orders that were left crossed because no leg prices existed, and that can now trade at the
 * earlier order's price.
 */
function crossedPair(book: ComplexBook): (Contra & { readonly later: Order }) | undefined {
  const bestAsk = book.asks.best;
  if (!bestAsk || !book.bids.best || book.bids.best.price < bestAsk.price) return undefined;
  const priced = { short: new Map<Order, Contra | undefined>(), long: new Map<Order, Contra | undefined>() };
  const pairOf = (bid: Order, ask: Order): (Contra & { readonly later: Order }) | undefined => {
    const [order, later] = bid.arrival < ask.arrival ? [bid, ask] : [ask, bid];
    const isShort = book.isTested(bid) || book.isTested(ask);
    const known = isShort ? priced.short : priced.long;
    if (!known.has(order)) known.set(order, asContra(book, order, isShort));
    const contra = known.get(order);
    return contra && reaches(later.side, later.limit, contra.price) ? { ...contra, later } : undefined;
  };
  for (const bids of book.bids) {
    if (bids.price < bestAsk.price) break;
    for (const bid of leadersAt(book, bids)) {
      for (const asks of book.asks) {
        if (asks.price > bids.price) break;
        for (const ask of leadersAt(book, asks)) {
          const pair = pairOf(bid, ask);
          if (pair) return pair;
        }
      }
    }
  }
  return undefined;
}

function meet(market: Market, book: ComplexBook, incoming: Order, resting: Order, at: ComplexPrice): void {
  if (isPrevented(incoming, resting)) return prevent(market, incoming, resting, undefined);
  const qty = Math.min(incoming.leavesQty, resting.leavesQty);
  tradeComplexOrders(market.ledger, book, incoming, resting, at, qty, COMPLEX_BOOK);
}
